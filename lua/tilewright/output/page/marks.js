// The glyphs and density indicators of glyphs/marks.lua, look.lua and indicators.lua, on a canvas.
import { clamp } from "./dom.js";
import { rangesOf, shownOf, spanOf } from "./scales.js";
/** @import { Glyphs, Item, Scales, Style, Value } from "./types.js" */

/**
 * @typedef {Style & { values: Value[], shares: Value[], colours: string[], zero: number, radius: number,
 *   width: number, height: number, along: number[], power: number }} Glyph
 */

/** @param {Glyph} g */
const hairline = (g) => Math.min(0.04 * g.radius, 0.35 + 0.018 * g.radius);

/** @type {(degrees: number, length: number) => number[]} */
const towards = (degrees, length) => [
  length * Math.sin((degrees * Math.PI) / 180),
  -length * Math.cos((degrees * Math.PI) / 180),
];

/** @type {(lines: number[][][], stroke: string, width: number) => Item} */
const strokes = (lines, stroke, width) => ({ kind: "path", open: true, lines, stroke, width });

/** @type {(g: Glyph, at: number[], reach: number) => Item} */
const cross = (g, [x, y], reach) =>
  strokes(
    [reach, -reach].map((up) => [
      [x - reach, y - up],
      [x + reach, y + up],
    ]),
    g.muted,
    Math.min(1.5 * hairline(g), reach / 2),
  );

/** @type {(g: Glyph, y: number, stroke: string) => Item} */
const baseline = (g, y, stroke) =>
  strokes(
    [
      [
        [-g.width / 2, y],
        [g.width / 2, y],
      ],
    ],
    stroke,
    hairline(g),
  );

/** @type {Record<string, (g: Glyph) => Item[]>} */
const KINDS = {
  pie(g) {
    const whole = g.values.reduce((/** @type {number} */ sum, value) => sum + (value || 0), 0);
    let angle = 0;
    const slices = g.values.flatMap((value, k) => {
      const sweep = value ? (360 * value) / whole : 0;
      return sweep
        ? {
            kind: "wedge",
            angle: (angle += sweep) - sweep,
            sweep,
            radius: g.radius,
            fill: g.colours[k],
          }
        : [];
    });
    const hole = [
      { kind: "circle", radius: 0.75 * g.radius, fill: g.paper },
      cross(g, [0, 0], 0.22 * g.radius),
    ];
    return g.values.includes(false) ? [...slices, ...hole] : slices;
  },

  polar(g) {
    const sweep = 360 / g.shares.length;
    return g.shares.map((share, k) =>
      share === false
        ? cross(
            g,
            towards((k + 0.5) * sweep, 0.58 * g.radius),
            g.radius * Math.min(0.15, sweep / 300),
          )
        : {
            kind: "wedge",
            angle: k * sweep,
            sweep,
            radius: g.radius * share ** g.power,
            fill: g.colours[k],
          },
    );
  },

  bar(g) {
    const step = g.width / Math.max(g.shares.length, 2);
    const base = g.height * (0.5 - g.zero);
    const reach = Math.min(0.3 * step, 0.15 * g.radius);
    const bars = g.shares.map((share, k) => {
      const x = (k + 0.5 - g.shares.length / 2) * step;
      if (share === false) return cross(g, [x, base + (g.zero > 0.8 ? 2 : -2) * reach], reach);
      const [left, right, top] = [x - 0.44 * step, x + 0.44 * step, g.height * (0.5 - share)];
      return {
        kind: "path",
        lines: [
          [
            [left, base],
            [right, base],
            [right, top],
            [left, top],
          ],
        ],
        fill: g.colours[k],
      };
    });
    return [...bars, baseline(g, base, g.muted)];
  },

  star(g) {
    const dot = g.radius * Math.min(0.12, 1.2 / g.shares.length);
    /** @type {(share: Value, k: number) => number[]} */
    const tip = (share, k) =>
      towards((360 * k) / g.shares.length, (g.radius - dot) * (share === false ? 0.7 : share));
    const tips = g.shares.map(tip);
    return [
      strokes(
        tips.map((_, k) => [[0, 0], tip(1, k)]),
        `${g.muted}55`,
        hairline(g),
      ),
      {
        kind: "path",
        lines: [tips.filter((_, k) => g.shares[k] !== false)],
        fill: `${g.muted}48`,
        stroke: g.ink,
        width: hairline(g),
      },
      ...tips.map(([x, y], k) =>
        g.shares[k] === false
          ? cross(g, [x, y], dot)
          : { kind: "circle", x, y, radius: dot, fill: g.colours[k] },
      ),
    ];
  },

  line(g) {
    const width = Math.min(0.09 * g.radius, 0.9 + 0.028 * g.radius);
    const reach = Math.min(0.07 * g.radius, (0.4 * g.width) / g.along.length);
    const list = [
      baseline(g, g.height * (0.5 - clamp(g.zero, 0, 1)), g.zero >= 0 ? g.muted : `${g.muted}55`),
    ];
    /** @type {number[][]} */
    let run = [];
    g.shares.forEach((share, k) => {
      const time = k % g.along.length;
      const x = g.width * (g.along[time] - 0.5);
      if (share !== false) run.push([x, g.height * (0.5 - share)]);
      if (share !== false && time < g.along.length - 1) return;
      const colour = g.colours[k - time];
      if (run.length > 1) list.push(strokes([run], colour, width));
      else if (run.length)
        list.push({ kind: "circle", x: run[0][0], y: run[0][1], radius: width, fill: colour });
      if (share === false)
        list.push(cross(g, [x * (1 - (2 * reach) / g.width), g.height / 2 - 2 * reach], reach));
      run = [];
    });
    return list;
  },
};

/**
 * A variable's colour, before any highlighting.
 * @param {Glyphs} data
 * @param {number} k
 */
export function colourOf(data, k) {
  const { focus, palette, glyph } = data.state;
  const set = Math.floor(k / spanOf(data));
  return focus.includes(true) && !focus[set]
    ? undefined
    : data.palettes[palette].colours[glyph === "line" ? 1 : 0][set];
}

/**
 * @param {Glyphs} data
 * @param {Scales} scales
 * @param {Value[]} values
 * @param {Style & { radius: number, width?: number, height?: number }} room
 * @returns {Item[]}
 */
export function marksOf(data, scales, values, room) {
  const { glyph, range, domain, highlight, proportional } = data.state;
  const { low, high } =
    range === "free" && !domain
      ? rangesOf(
          data,
          values.map((value) => [value]),
        )
      : scales;
  const shown = shownOf(data);
  const span = spanOf(data);
  const [whole, usual] = [values, scales.average].map((own) =>
    shown.reduce((sum, k) => sum + Number(own[k]), 0),
  );
  const factor = glyph === "pie" && whole > 0 ? usual / whole : 1;
  /** @param {number} k */
  const isContext = (k) => {
    let excess = 0;
    for (let j = k - (k % span); j < k - (k % span) + span; j++) {
      if (values[j] !== false && scales.average[j] !== false)
        excess += factor * Number(values[j]) - Number(scales.average[j]);
    }
    return values !== scales.average && (highlight === "above" ? excess <= 0 : excess >= 0);
  };
  const spread = shown.find((k) => high[k] > low[k]);
  const zero =
    spread === undefined
      ? glyph === "line"
        ? -1
        : 0
      : -low[spread] / (high[spread] - low[spread]);
  /** @type {Glyph} */
  const g = {
    width: 1.46 * room.radius,
    height: 1.18 * room.radius,
    ...room,
    values: shown.map((k) => values[k]),
    shares: shown.map(
      (k) =>
        values[k] !== false &&
        (high[k] > low[k]
          ? clamp((Number(values[k]) - low[k]) / (high[k] - low[k]), 0, 1)
          : glyph === "line" && low[k] !== 0
            ? 0.5
            : 0),
    ),
    colours: shown.map(
      (k, i) =>
        (highlight && isContext(k) ? undefined : colourOf(data, k)) ?? data.greys[(i + 1) % 2],
    ),
    zero: glyph === "line" ? zero : clamp(zero, 0, 1),
    along: data.along,
    power: proportional === "area" ? 0.5 : 1,
  };
  return g.values.every((value) => value === false)
    ? [cross(g, [0, 0], 0.22 * g.radius)]
    : KINDS[glyph](g);
}

/**
 * What lies behind a glyph, and the radius that is left for the glyph itself.
 * @param {Glyphs} data
 * @param {number} count of its regions
 * @param {number} most in any glyph
 * @param {Style & { radius: number }} room
 */
export function indicatorOf(data, count, most, { radius, ink, muted, paper }) {
  const kind = data.state.indicator;
  const share = most > 1 ? Math.min((Math.sqrt(count) - 1) / (Math.sqrt(most) - 1), 1) : 0;
  if (kind === "size" || kind === "both") radius *= 0.62 + 0.63 * share;
  /** @type {Item[]} */
  const items = [];
  for (let ring = 0; kind === "shadow" && share > 0 && ring < 8; ring++) {
    const fill = ink + (8 + 3 * ring).toString(16).padStart(2, "0");
    items.push({ kind: "circle", radius: radius * (1 + 0.35 * share * (1 - ring / 8)), fill });
  }
  const outlined = (kind === "outline" || kind === "both") && share > 0;
  const stroke =
    kind === "colour"
      ? data.ramp[Math.round(32 * (0.12 + 0.88 * share))]
      : outlined
        ? muted
        : `${muted}70`;
  const width = radius * (0.025 + (kind === "colour" ? 0.2 : outlined ? 0.16 * share : 0));
  items.push({ kind: "circle", radius: 0.975 * radius + width / 2, fill: paper, stroke, width });
  return { items, inner: 0.975 * radius };
}

/** A line's first letter gives its direction, as in a PNG. */
const STARTS_RIGHT_TO_LEFT =
  /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Item} item
 */
function paintText(pen, { x = 0, y = 0, angle = 0, text = "", size, bold, anchor, fill, stroke }) {
  pen.save();
  pen.translate(x, y);
  pen.rotate((angle * Math.PI) / 180);
  pen.font = `${bold ? "bold " : ""}${size}px ${document.documentElement.style.fontFamily}`;
  pen.textAlign = anchor === "middle" ? "center" : anchor === "end" ? "right" : "left";
  pen.direction = STARTS_RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr";
  if (stroke) pen.strokeText(text, 0, 0);
  if (fill) pen.fillText(text, 0, 0);
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Item[]} items
 */
export function paint(pen, items) {
  for (const item of items) {
    const { x = 0, y = 0, angle = 0, sweep = 360 } = item;
    if (item.fill) pen.fillStyle = item.fill;
    if (item.stroke) pen.strokeStyle = item.stroke;
    pen.lineWidth = item.width ?? 1;
    if (item.kind === "text") {
      paintText(pen, item);
      continue;
    }
    pen.beginPath();
    if (item.kind !== "path") {
      if (sweep < 360) pen.moveTo(x, y);
      pen.arc(
        x,
        y,
        item.radius ?? 0,
        ((angle - 90) * Math.PI) / 180,
        ((angle - 90 + sweep) * Math.PI) / 180,
      );
      pen.closePath();
    }
    for (const line of item.lines ?? []) {
      line.forEach((point, i) =>
        i ? pen.lineTo(x + point[0], y + point[1]) : pen.moveTo(x + point[0], y + point[1]),
      );
      if (!item.open) pen.closePath();
    }
    if (item.fill) pen.fill("evenodd");
    if (item.stroke) pen.stroke();
  }
}
