// Prints what other people's readers make of a layout: node tests/readers.cjs FILE
// Each line has an id and a centre, with y up, in the file's own units.
const { readFileSync } = require("node:fs");

const json = JSON.parse(readFileSync(process.argv[2], "utf8"));
if (json.hexes) {
  for (const hex of require("d3-hexjson").renderHexJSON(json, 1000, 1000)) {
    console.log(hex.key, hex.x, -hex.y);
  }
} else {
  const { feature, neighbors } = require("topojson-client");
  const around = neighbors(json.objects.tiles.geometries);
  feature(json, json.objects.tiles).features.forEach((tile, i) => {
    const ring = tile.geometry.coordinates[0].slice(1);
    const mean = (axis) => ring.reduce((sum, point) => sum + point[axis], 0) / ring.length;
    console.log(tile.id, mean(0), mean(1), around[i].length);
  });
}
