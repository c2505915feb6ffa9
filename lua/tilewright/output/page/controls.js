// The controls of a glyph map. Those that cannot apply are off.
import { make, part, written } from "./dom.js";
/** @import { Glyphs } from "./types.js" */

/**
 * @param {string} caption
 * @param {HTMLElement} control
 * @param {HTMLElement[]} beside
 */
function addControl(caption, control, ...beside) {
  control.id = `tw-${caption.toLowerCase().replace(" ", "-")}`;
  part("controls").append(
    make("label", { htmlFor: control.id }, caption),
    make("span", {}, control, ...beside),
  );
}

/**
 * @param {Glyphs} data
 * @param {(done?: void) => void} changed
 * @returns {(minArea: number) => void} shows the state, with the least area that is in force
 */
export function addControls(data, changed) {
  const { state } = data;
  const negative = data.columns.some((values) => values.some((value) => Number(value) < 0));

  /**
   * @param {string} caption
   * @param {string} value
   * @param {Record<string, string>} choices
   * @param {(value: string) => void} set
   */
  function choice(caption, value, choices, set) {
    const options = Object.entries(choices).map(([value, text]) => make("option", { value }, text));
    const select = make("select", {}, ...options);
    select.value = value;
    select.onchange = () => changed(void set(select.value));
    addControl(caption, select);
    return select;
  }

  /**
   * A slider on a logarithmic scale.
   * @param {string} caption
   * @param {number} least
   * @param {number} most
   * @param {(value: number) => void} set
   */
  function slider(caption, least, most, set) {
    const input = make("input", {
      type: "range",
      min: `${Math.log10(least)}`,
      max: `${Math.log10(most)}`,
      step: "0.02",
    });
    const output = make("output");
    input.oninput = () => changed(void set(Number((10 ** input.valueAsNumber).toPrecision(3))));
    addControl(caption, input, output);
    return (/** @type {number} */ value, disabled = false) => {
      output.value = input.ariaValueText = `${written(value, 2)}%`;
      Object.assign(input, { value: `${Math.log10(value || least)}`, disabled });
    };
  }

  const first = { hidden: state.hidden, focus: state.focus };
  const kinds = {
    ...(data.custom && { custom: "As drawn" }),
    pie: "Pie",
    polar: "Polar area",
    bar: "Bars",
    star: "Star",
    line: "Line",
  };
  const glyph = choice("Glyph", state.glyph, kinds, (kind) => {
    const sets = kind === "line" ? data.lines : data.names;
    if (sets.length !== state.hidden.length)
      state.focus = [...(state.hidden = sets.map(() => false))];
    if (kind === "custom") Object.assign(state, structuredClone(first), { palette: 0 });
    state.glyph = kind;
  });
  first.hidden = [...first.hidden];
  first.focus = [...first.focus];
  for (const option of glyph.options)
    option.disabled = negative && (option.value === "pie" || option.value === "polar");
  const size = slider("Size", 1, 10, (value) => (state.size = value));
  const least = slider("Minimum area", 0.001, 10, (value) => (state.minArea = value));
  const estimate = make(
    "button",
    { id: "tw-estimate", onclick: () => changed(void (state.minArea = false)) },
    "Estimate from the size",
  );
  part("controls").append(make("span"), make("span", {}, estimate));
  const indicators = {
    none: "None",
    outline: "Outline",
    size: "Size",
    both: "Size and outline",
    shadow: "Shadow",
    colour: "Colour",
  };
  choice("Indicator", state.indicator, indicators, (kind) => (state.indicator = kind));
  const { domain } = state;
  const ranges = {
    ...(domain && { fixed: "As drawn" }),
    auto: "Automatic",
    each: "One for each variable",
    common: "Common to all",
    free: "One for each glyph",
  };
  const range = choice("Ranges", domain ? "fixed" : state.range, ranges, (kind) =>
    Object.assign(state, { range: kind, domain: kind === "fixed" && domain }),
  );
  const over = choice(
    "Ranges over",
    state.over,
    { areas: "The visible areas", regions: "The original regions" },
    (what) => (state.over = what),
  );
  const sides = { "": "All values", above: "Above average", below: "Below average" };
  const highlight = choice(
    "Highlight",
    state.highlight || "",
    sides,
    (side) => (state.highlight = side || false),
  );
  const names = Object.fromEntries(
    data.palettes.map(({ name }, i) => [i, name[0].toUpperCase() + name.slice(1)]),
  );
  const palette = choice("Palette", "0", names, (index) => (state.palette = Number(index)));
  addControl(
    "Borders",
    make("input", {
      type: "checkbox",
      checked: state.borders,
      onchange: () => changed(void (state.borders = !state.borders)),
    }),
  );

  return (minArea) => {
    size(state.size);
    least(minArea, !data.tree);
    estimate.disabled = state.minArea === false || !data.tree;
    palette.value = String(state.palette);
    highlight.disabled = palette.disabled = state.glyph === "custom";
    range.disabled = state.glyph === "custom" || state.glyph === "pie";
    over.disabled = range.disabled || state.range === "free" || Boolean(state.domain);
  };
}
