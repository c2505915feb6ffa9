// Rebuilds the samples in this folder from their npm, Debian and conda-forge packages:
// `node data/rebuild.mjs`. Needs npm, micromamba, and ogr2ogr from Debian's gdal-bin. Geometry is left
// unrepaired, as users would get it.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeCountries } from "./countries.mjs";

/** @typedef {Record<string, string | number | undefined>} Row */
/** @typedef {{ id: string, properties: Row }} Feature */

const PACKAGES = ["us-atlas@3.0.1", "vega-datasets@3.3.1", "topojson-client@3.1.0"];

/** The Census Bureau's divisions, with each state's postal and FIPS code. */
const DIVISIONS = {
  "New England": "CT09 ME23 MA25 NH33 RI44 VT50",
  "Middle Atlantic": "NJ34 NY36 PA42",
  "East North Central": "IL17 IN18 MI26 OH39 WI55",
  "West North Central": "IA19 KS20 MN27 MO29 NE31 ND38 SD46",
  "South Atlantic": "DE10 DC11 FL12 GA13 MD24 NC37 SC45 VA51 WV54",
  "East South Central": "AL01 KY21 MS28 TN47",
  "West South Central": "AR05 LA22 OK40 TX48",
  Mountain: "AZ04 CO08 ID16 MT30 NV32 NM35 UT49 WY56",
  Pacific: "AK02 CA06 HI15 OR41 WA53",
  "Puerto Rico": "PR72",
};

const here = fileURLToPath(new URL(".", import.meta.url));
const work = mkdtempSync(join(tmpdir(), "tilewright-samples-"));
const states = new Map(
  Object.entries(DIVISIONS).flatMap(([division, members]) =>
    members.split(" ").map((code) => [code.slice(2), { state: code.slice(0, 2), division }]),
  ),
);

/** @param {string} name */
const vega = (name) => readFileSync(join(work, "node_modules/vega-datasets/data", name), "utf8");

/**
 * Reads a table whose cells hold neither quotes nor separators.
 * @param {string} name
 * @returns {Row[]}
 */
function readTable(name) {
  const [header, ...rows] = vega(name)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(/[,\t]/));
  return rows.map((row) => Object.fromEntries(header.map((column, i) => [column, row[i]])));
}

/**
 * @param {string} name
 * @param {Row[]} rows
 */
function writeTable(name, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => row.join(","));
  writeFileSync(join(here, name), lines.join("\n") + "\n");
}

/**
 * Writes one layer of us-atlas as a shapefile.
 * @param {string} layer
 * @returns {string[]} the ids that it holds
 */
function writeMap(layer) {
  const file = join(work, `${layer}.geojson`);
  const source = `node_modules/us-atlas/${layer}-10m.json`;
  execFileSync("npx", ["topo2geo", "-i", source, `${layer}=${file}`], { cwd: work });
  /** @type {Feature[]} */
  const all = JSON.parse(readFileSync(file, "utf8")).features;
  const features = all
    .filter(({ id }) => states.has(id.slice(0, 2)))
    .sort((a, b) => a.id.localeCompare(b.id))
    .map(({ id, properties, ...rest }) => ({
      ...rest,
      properties: { GEOID: id, name: properties.name, ...states.get(id.slice(0, 2)) },
    }));
  writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
  const options = ["ENCODING=UTF-8", "RESIZE=YES", "DBF_DATE_LAST_UPDATE=2017-01-01"];
  execFileSync("ogr2ogr", [
    ...options.flatMap((o) => ["-lco", o]),
    join(here, `us-${layer}.shp`),
    file,
  ]);
  return features.map(({ properties }) => properties.GEOID);
}

/** @param {string | number | undefined} share */
const percent = (share, digits = 1) =>
  share === undefined ? "" : (100 * Number(share)).toFixed(digits);

/** @param {string} fips */
function stateRow(fips) {
  /** @param {Row} row */
  const matches = (row) => Number(row.id) === Number(fips);
  const facts = readTable("population_engineers_hurricanes.csv").find(matches);
  /** @type {Row[]} each `group` is a bracket in dollars: "<10000", "10000 to 14999", ... */
  const brackets = JSON.parse(vega("income.json")).filter(matches);
  /** @type {(from: number, to: number) => string} */
  const share = (from, to) =>
    percent(
      brackets.reduce((sum, row) => {
        const floor = parseInt(String(row.group)) || 0;
        return floor >= from && floor < to ? sum + Number(row.pct) : sum;
      }, 0),
    );
  return {
    fips,
    population: facts?.population,
    engineers: percent(facts?.engineers, 2),
    hurricanes: facts?.hurricanes,
    low: share(0, 35000),
    middle: share(35000, 100000),
    high: share(100000, Infinity),
  };
}

/** @param {string[]} ids */
function countyRows(ids) {
  const rates = new Map(readTable("unemployment.tsv").map((row) => [Number(row.id), row.rate]));
  const habitats = new Map(
    readTable("species.csv").map((row) => [
      `${Number(row.county_id)} ${row.gap_species_code}`,
      row.habitat_yearround_pct,
    ]),
  );
  const species = { bullfrog: "aAMBUx", robin: "bAMROx", deer: "mWTDEx", gartersnake: "rCOGAx" };
  return ids.map((fips) => ({
    fips,
    unemployment: percent(rates.get(Number(fips))),
    ...Object.fromEntries(
      Object.entries(species).map(([name, code]) => [
        name,
        percent(habitats.get(`${Number(fips)} ${code}`)),
      ]),
    ),
  }));
}

/** A row for each state and year, from the examples in Debian's package of libpysal. */
function incomeRows() {
  execFileSync("apt-get", ["download", "python3-libpysal"], { cwd: work });
  execFileSync("sh", ["-c", "dpkg-deb -x python3-libpysal*.deb ."], { cwd: work });
  const file = join(work, "usr/lib/python3/dist-packages/libpysal/examples/us_income/usjoin.csv");
  const [header, ...rows] = readFileSync(file, "utf8")
    .replaceAll('"', "")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.flatMap(([, fips, ...incomes]) =>
    incomes.map((income, i) => ({ fips: fips.padStart(2, "0"), year: header[i + 2], income })),
  );
}

/**
 * A row for each state of departure, with a column for each of arrival.
 * @param {string[]} ids
 */
function flightRows(ids) {
  // An airport's name may hold commas, so its state is counted from the end.
  const stateOf = new Map(
    vega("airports.csv")
      .split(/\r?\n/)
      .map((line) => [line.split(",")[0], line.split(",").at(-4)]),
  );
  const codes = ids.map((id) => states.get(id)?.state ?? "");
  const counts = codes.map(() => Object.fromEntries(codes.map((code) => [code, 0])));
  for (const { origin, destination, count } of readTable("flights-airport.csv")) {
    const [from, to] = [origin, destination].map((port) => stateOf.get(String(port)) ?? "");
    if (codes.includes(from) && codes.includes(to))
      counts[codes.indexOf(from)][to] += Number(count);
  }
  return ids.map((fips, i) => ({ fips, ...counts[i] }));
}

try {
  writeTable("us-incomes.csv", incomeRows());
  execFileSync("npm", ["install", "--prefix", work, "--ignore-scripts", ...PACKAGES]);
  const ids = writeMap("states");
  writeTable("us-states.csv", ids.map(stateRow));
  writeTable("us-flights.csv", flightRows(ids));
  writeTable("us-counties.csv", countyRows(writeMap("counties")));
  /** @type {Row[]} */
  const capitals = JSON.parse(vega("us-state-capitals.json"));
  writeTable(
    "us-capitals.csv",
    capitals.map(({ state, city, lon, lat }) => ({ state, name: city, lon, lat })),
  );
  writeCountries(work, here);
} finally {
  rmSync(work, { recursive: true });
}
