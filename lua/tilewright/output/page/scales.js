// Values and their ranges, as glyphs/data.lua and glyphs/scales.lua find them.
/** @import { Area, Glyphs, Scales, Value } from "./types.js" */

/**
 * How many variables share a colour and a caption: those of a line.
 * @param {Glyphs} data
 */
export const spanOf = (data) => (data.state.glyph === "line" ? data.times.length : 1);

/** @param {Glyphs} data */
export const shownOf = (data) =>
  [...data.names.keys()].filter((k) => !data.state.hidden[Math.floor(k / spanOf(data))]);

/**
 * @param {Glyphs} data
 * @param {number[]} regions
 * @returns {Value[]}
 */
export function total(data, regions) {
  const weights = regions.length > 1 ? data.weights : undefined;
  return data.columns.map((values) => {
    let sum = 0;
    let mass = 0;
    for (const region of regions) {
      const value = values[region];
      if (value === false) continue;
      sum += (weights?.[region] ?? 1) * value;
      mass += weights?.[region] ?? 1;
    }
    return mass > 0 && (data.aggregate === "mean" ? sum / mass : sum);
  });
}

/**
 * @param {Glyphs} data
 * @param {Value[][]} columns what each variable's range must span
 */
export function rangesOf(data, columns) {
  const { glyph, range, domain } = data.state;
  const shown = shownOf(data);
  const low = columns.map((values) =>
    values.reduce(
      (/** @type {number} */ least, v) => (v === false ? least : Math.min(least, v)),
      Infinity,
    ),
  );
  const high = columns.map((values) =>
    values.reduce(
      (/** @type {number} */ most, v) => (v === false ? most : Math.max(most, v)),
      -Infinity,
    ),
  );
  /** @param {number} size of the runs of variables that share a range */
  const pool = (size) => {
    for (const run of new Set(shown.map((k) => Math.floor(k / size)))) {
      const members = shown.filter((k) => Math.floor(k / size) === run);
      const ends = [
        Math.min(...members.map((k) => low[k])),
        Math.max(...members.map((k) => high[k])),
      ];
      for (const k of members) [low[k], high[k]] = ends;
    }
  };
  /** @param {number} k */
  const sizeOf = (k) => Math.max(-low[k], high[k]);
  const times = data.series || glyph === "line" ? data.times.length : 1;
  pool(times);
  const sizes = shown.map(sizeOf).filter((size) => size > 0);
  const comparable = Math.max(0, ...sizes) < 4 * Math.min(...sizes);
  const common =
    range === "common" ||
    (range !== "each" && comparable) ||
    (range === "auto" && data.aggregate === "frequency");
  if (common || (range === "free" && times === 1)) pool(Infinity);
  for (const k of shown) if (low[k] > high[k]) low[k] = high[k] = 0;
  const below = Math.min(0, ...shown.map((k) => low[k] / Math.max(sizeOf(k), 1e-300)));
  const above = Math.max(0, ...shown.map((k) => high[k] / Math.max(sizeOf(k), 1e-300)));
  for (const k of shown) {
    if (domain) [low[k], high[k]] = domain;
    else if (glyph !== "line" || (below < 0 && above > 0))
      [low[k], high[k]] = [below * sizeOf(k), above * sizeOf(k)];
    else if (low[k] > 0 && low[k] < high[k] / 2 && range !== "free") low[k] = 0;
  }
  return { low, high, common: common || Boolean(domain) || shown.length <= times };
}

/**
 * @param {Glyphs} data
 * @param {Area[]} areas
 * @returns {Scales}
 */
export function scalesOf(data, areas) {
  const columns = data.columns.map((_, k) => areas.map(({ values }) => values[k]));
  const everyone = [...(data.aggregate === "mean" ? data.ids : areas).keys()];
  const average = total(
    data.aggregate === "mean" ? data : { ...data, columns, aggregate: "mean" },
    everyone,
  );
  return { ...rangesOf(data, data.state.over === "regions" ? data.columns : columns), average };
}
