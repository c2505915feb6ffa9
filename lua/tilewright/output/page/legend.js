// The average glyph, and a row for each variable, which also filters it.
import { cleared, make, part, swatch, written } from "./dom.js";
import { colourOf, indicatorOf, marksOf, paint } from "./marks.js";
import { spanOf } from "./scales.js";
/** @import { Glyphs, Item, Scales, Style } from "./types.js" */

/**
 * @param {number} width
 * @param {number} height
 * @param {{ x: number, y: number, items: Item[], scale?: number }[]} groups
 */
function sketch(width, height, groups) {
  const canvas = make("canvas");
  const pen = cleared(canvas, width, height);
  canvas.style.width = `${width}px`;
  for (const { x, y, items, scale = 1 } of groups) {
    pen.save();
    pen.transform(scale, 0, 0, scale, x, y);
    paint(pen, items);
    pen.restore();
  }
  return canvas;
}

/**
 * @param {Glyphs} data
 * @param {Scales} scales
 * @param {Style} style
 */
function averageGlyph(data, scales, style) {
  const rim = { kind: "circle", radius: 44, stroke: `${style.muted}99` };
  if (data.state.glyph === "custom") {
    return sketch(90, 90, [
      { x: 45, y: 45, items: [rim] },
      { x: 45, y: 45, scale: 0.44, items: data.custom?.at(-1) ?? [] },
    ]);
  }
  if (data.state.glyph !== "line") {
    return sketch(90, 90, [
      {
        x: 45,
        y: 45,
        items: [rim, ...marksOf(data, scales, scales.average, { ...style, radius: 44 })],
      },
    ]);
  }
  const caption = { kind: "text", y: 50, size: 12, fill: style.muted };
  const items = marksOf(data, scales, scales.average, {
    ...style,
    radius: 44,
    width: 200,
    height: 68,
  });
  items.push(
    { ...caption, text: data.times[0], x: -100 },
    { ...caption, text: data.times.at(-1), x: 100, anchor: "end" },
  );
  return sketch(206, 90, [{ x: 103, y: 36, items }]);
}

/**
 * Each variable's average in words. Categories show their share of those that are not hidden.
 * @param {Glyphs} data
 * @param {Scales} scales
 */
function averagesOf(data, scales) {
  if (data.aggregate !== "frequency") return scales.average.map((value) => written(value));
  const counts = scales.average.map((value, k) => (data.state.hidden[k] ? 0 : value || 0));
  const all = counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count, k) =>
    all > 0 && !data.state.hidden[k] ? `${Math.round((100 * count) / all)}%` : "",
  );
}

/**
 * @param {Glyphs} data
 * @param {number} most
 * @param {Style & { radius: number }} room
 */
function indicatorKey(data, most, room) {
  const reach = Math.min(room.radius, 30) * data.reach[data.state.indicator];
  const step = Math.max(2 * reach + 10, 46);
  const counts = [...new Set([1, Math.round(((1 + Math.sqrt(most)) / 2) ** 2), most])];
  return sketch(
    step * counts.length,
    2 * reach + 22,
    counts.map((count, i) => ({
      x: (i + 0.5) * step,
      y: reach + 1,
      items: [
        ...indicatorOf(data, count, most, { ...room, radius: Math.min(room.radius, 30) }).items,
        {
          kind: "text",
          text: written(count),
          y: reach + 16,
          size: 12,
          anchor: "middle",
          fill: room.ink,
        },
      ],
    })),
  );
}

export class Legend {
  /**
   * @param {Glyphs} data
   * @param {() => void} changed
   */
  constructor(data, changed) {
    this.data = data;
    this.changed = changed;
    this.sample = make("div");
    this.body = make("tbody");
    this.density = make("div");
    /** @type {string[]} what the rows were made for, which last so that they keep the keyboard's focus */
    this.captions = [];
    const summary = data.aggregate === "frequency" ? "Share" : "Average";
    const head = make(
      "tr",
      {},
      ...["", summary, "Scale", "Show", "Focus"].map((title) => make("th", {}, title)),
    );
    const table = make(
      "div",
      { className: "rows" },
      make("table", {}, make("thead", {}, head), this.body),
    );
    part("key").append(
      make("h2", {}, data.title),
      this.sample,
      table,
      make("small", {}, `${data.described}.`),
      this.density,
    );
  }

  /**
   * @param {string} caption
   * @param {number} set
   */
  row(caption, set) {
    /** @type {(field: "hidden" | "focus", verb: string) => HTMLElement} */
    const box = (field, verb) =>
      make(
        "td",
        {},
        make("input", {
          type: "checkbox",
          ariaLabel: `${verb} ${caption}`,
          onchange: () => {
            const flags = this.data.state[field];
            flags[set] = !flags[set];
            this.changed();
          },
        }),
      );
    return make(
      "tr",
      {},
      make("td"),
      make("td"),
      make("td"),
      box("hidden", "Show"),
      box("focus", "Focus on"),
    );
  }

  /**
   * @param {Scales} scales
   * @param {number} most regions in one glyph
   * @param {Style & { radius: number }} room
   */
  update(scales, most, room) {
    const { data } = this;
    const { glyph, hidden, focus, range, domain, indicator } = data.state;
    const captions = glyph === "line" ? data.lines : data.names;
    if (captions !== this.captions)
      this.body.replaceChildren(...captions.map((caption, set) => this.row(caption, set)));
    this.captions = captions;
    const last = hidden.filter((flag) => !flag).length === 1;
    const averages = averagesOf(data, scales);
    [...this.body.rows].forEach((row, set) => {
      const k = set * spanOf(data);
      const [show, focused] = row.querySelectorAll("input");
      const scaled =
        !hidden[set] && glyph !== "pie" && glyph !== "custom" && (range !== "free" || domain);
      row.cells[0].replaceChildren(swatch(colourOf(data, k) ?? data.greys[0]), captions[set]);
      row.cells[1].textContent = glyph === "line" ? "" : averages[k];
      row.cells[2].textContent = scaled
        ? (scales.low[k] ? `${written(scales.low[k])} to ` : "") + written(scales.high[k])
        : "";
      Object.assign(show, {
        checked: !hidden[set],
        disabled: glyph === "custom" || (last && !hidden[set]),
      });
      Object.assign(focused, { checked: focus[set], disabled: glyph === "custom" || hidden[set] });
    });
    this.sample.replaceChildren(averageGlyph(data, scales, room));
    this.density.hidden = most === 1 || indicator === "none";
    this.density.replaceChildren(
      make("h2", {}, "Regions in a glyph"),
      indicatorKey(data, most, room),
    );
  }
}
