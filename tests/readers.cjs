// Prints what other people's readers make of a layout: node tests/readers.cjs FILE [tilegrams]
// Each line has an id and a centre, with y up, in the file's own units.
const { readFileSync } = require("node:fs");

/**
 * Reads as Tilegrams does: every arc is quantised deltas, and every ring is one hexagon.
 * @param {any} topology
 */
function printHexagons(topology) {
  const { scale, translate } = topology.transform;
  const arcs = topology.arcs.map((arc) => {
    let [x, y] = [0, 0];
    return arc.map(([dx, dy]) => {
      if (!Number.isInteger(dx) || !Number.isInteger(dy)) throw new Error("not quantised");
      [x, y] = [x + dx, y + dy];
      return [x * scale[0] + translate[0], y * scale[1] + translate[1]];
    });
  });
  const { width } = topology.properties.tilegramTileSize;
  for (const geometry of topology.objects.tiles.geometries) {
    for (const ring of geometry.type === "Polygon" ? geometry.arcs : geometry.arcs.flat()) {
      const corners = ring.flatMap((i) => (i < 0 ? [...arcs[~i]].reverse() : arcs[i]).slice(1));
      if (corners.length !== 6) throw new Error("not a hexagon");
      const mean = (axis) => corners.reduce((sum, point) => sum + point[axis], 0) / 6;
      console.log(geometry.id, mean(0) / width, mean(1) / width);
    }
  }
}

const json = JSON.parse(readFileSync(process.argv[2], "utf8"));
if (json.hexes) {
  for (const hex of require("d3-hexjson").renderHexJSON(json, 1000, 1000)) {
    console.log(hex.key, hex.x, -hex.y);
  }
} else if (process.argv[3] === "tilegrams") {
  printHexagons(json);
} else {
  const { feature, neighbors } = require("topojson-client");
  const around = neighbors(json.objects.tiles.geometries);
  feature(json, json.objects.tiles).features.forEach((tile, i) => {
    const { type, coordinates } = tile.geometry;
    for (const polygon of type === "Polygon" ? [coordinates] : coordinates) {
      const ring = polygon[0].slice(1);
      const mean = (axis) => ring.reduce((sum, point) => sum + point[axis], 0) / ring.length;
      console.log(tile.id, mean(0), mean(1), around[i].length);
    }
  });
}
