// The samples of the world and of Europe, from Natural Earth's 1:50m countries. rebuild.mjs runs this.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** @typedef {Record<string, string | number | null>} Row */
/** @typedef {{ properties: Row }} Feature */

const SOURCE = "share/cartopy/shapefiles/natural_earth/cultural/ne_50m_admin_0_countries.shp";

/** Territories that get a tile, though Natural Earth puts them under another state. */
const TERRITORIES = ["GRL", "PSX"];

/** Land that is drawn as part of a state, by Natural Earth's codes. */
const PART_OF = new Map(
  Object.entries({ SOL: "SOM", CYN: "CYP", KAS: "IND", HKG: "CHN", MAC: "CHN", ALD: "FIN" }),
);

/** Names in place of those that are long, dated or cut beyond reading. */
const NAMES = new Map(
  Object.entries({
    ATG: "Antigua and Barbuda",
    COD: "DR Congo",
    STP: "São Tomé and Príncipe",
    SSD: "South Sudan",
    SWZ: "Eswatini",
    USA: "United States",
    VCT: "St. Vincent",
    ESH: "Western Sahara",
  }),
);

/** The continents of the states that Natural Earth leaves in the open ocean. */
const CONTINENTS = new Map(Object.entries({ MDV: "Asia", MUS: "Africa", SYC: "Africa" }));

/** West, south, east and north: from Iceland to the Urals, and from Cyprus to the North Cape. */
const EUROPE = "-24.9,34,60,71.5";

/** @param {Row} row of Natural Earth */
function hasTile(row) {
  const code = String(row.ADM0_A3);
  if (code === "ATA" || PART_OF.has(code)) return false;
  return row.ADMIN === row.SOVEREIGNT || TERRITORIES.includes(code);
}

/**
 * @param {Row} row of Natural Earth
 * @returns {Row}
 */
function columns(row) {
  // Kosovo has no ISO code. XKX is the one that the World Bank uses.
  const id = row.ADM0_A3 === "KOS" ? "XKX" : String(row.ISO_A3_EH);
  const [people, millions] = [Number(row.POP_EST), Number(row.GDP_MD)];
  return {
    id,
    name: NAMES.get(id) ?? row.NAME,
    continent: CONTINENTS.get(id) ?? row.CONTINENT,
    population: Math.round(people),
    gdp_per_head: millions > 0 ? Math.round((1e6 * millions) / people) : null,
    gdp_year: millions > 0 ? row.GDP_YEAR : null,
  };
}

/**
 * Gives each feature the columns of its state, and leaves out those that belong to none.
 * @param {Feature[]} features
 * @returns {Feature[]}
 */
function byState(features) {
  const rows = features.map(({ properties }) => properties).filter(hasTile);
  const states = new Map(rows.map((row) => [row.ADM0_A3, columns(row)]));
  return features.flatMap((feature) => {
    const code = String(feature.properties.ADM0_A3);
    const properties = states.get(PART_OF.get(code) ?? code);
    return properties ? [{ ...feature, properties }] : [];
  });
}

/**
 * Mapshaper's commands to simplify. States under 3,000 km² keep every vertex, so that they keep
 * their borders and their islands.
 * @param {number} metres the size of the detail that goes
 */
function simplify(metres) {
  return ["-simplify", "variable", `interval=this.area < 3e9 ? 0 : ${metres}`, "keep-shapes"];
}

/**
 * Writes world.geojson and europe.geojson.
 * @param {string} work a folder for the packages
 * @param {string} into
 */
export function writeCountries(work, into) {
  const [prefix, file] = [join(work, "natural-earth"), join(work, "countries.geojson")];
  execFileSync("micromamba", [
    ...["create", "--yes", "--quiet", "--no-deps", "--prefix", prefix],
    ...["--override-channels", "--channel", "conda-forge", "cartopy_offlinedata=0.25.0"],
  ]);
  execFileSync("npm", ["install", "--prefix", work, "--ignore-scripts", "mapshaper@0.8.14"]);
  /** @param {string[]} words */
  const mapshaper = (...words) =>
    execFileSync(join(work, "node_modules/.bin/mapshaper"), [...words, "-quiet"]);

  mapshaper(join(prefix, SOURCE), "-o", file);
  const features = byState(JSON.parse(readFileSync(file, "utf8")).features);
  writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));

  const kept = Object.keys(features[0].properties).join(",");
  const states = [file, "-dissolve", "id", `copy-fields=${kept}`, "-sort", "id"];
  /** @param {string} name */
  const output = (name) => ["-o", "precision=0.001", join(into, name)];
  mapshaper(...states, ...simplify(20000), ...output("world.geojson"));
  mapshaper(
    ...states,
    ...["-filter", "continent == 'Europe' || id == 'CYP' || id == 'TUR'"],
    ...["-clip", `bbox=${EUROPE}`, "-drop", "fields=continent"],
    ...simplify(6000),
    ...output("europe.geojson"),
  );
}
