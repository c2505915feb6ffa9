// Small helpers. All text reaches the page as text nodes, and never as markup.
/** @import { Line, Tip, Value } from "./types.js" */

export const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** @param {string} name */
export const part = (name) => /** @type {HTMLElement} */ (document.getElementById(`tw-${name}`));

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, unknown>} [properties]
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * How far a motion has come, eased. Where the reader asks for less motion, it is over at once.
 * @param {number} elapsed milliseconds
 * @param {number} duration
 */
export function eased(elapsed, duration) {
  const share = stillness.matches ? 1 : clamp(elapsed / duration, 0, 1);
  return share * share * (3 - 2 * share);
}

/**
 * @param {Value | string} value
 * @param {number} digits significant ones, though none is lost before the point
 */
export function written(value, digits = 3) {
  if (typeof value !== "number") return value === false ? "no value" : value;
  const rounding =
    Math.abs(value) >= 10 ** digits
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: digits };
  return (value + 0).toLocaleString("en", rounding).replace("-", "−");
}

/** @param {string} colour */
export function swatch(colour) {
  const element = make("i");
  element.style.background = colour;
  return element;
}

/**
 * Undoes page/pack.lua.
 * @param {number[]} steps
 * @param {number} fineness
 * @returns {Line}
 */
export function unpack(steps, fineness) {
  const points = new Float64Array(steps.length);
  const line = { points, left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
    points[i] = (x += steps[i]) / fineness;
    points[i + 1] = (y += steps[i + 1]) / fineness;
    line.left = Math.min(line.left, points[i]);
    line.right = Math.max(line.right, points[i]);
    line.top = Math.min(line.top, points[i + 1]);
    line.bottom = Math.max(line.bottom, points[i + 1]);
  }
  return line;
}

/**
 * @param {Tip | undefined} tip
 * @param {number} x on the stage
 * @param {number} y
 */
export function showTip(tip, x = 0, y = 0) {
  const box = part("tip");
  box.hidden = !tip;
  if (!tip) return;
  const rows = tip.rows.map(({ name, value, colour }) =>
    make(
      "tr",
      {},
      make("td", {}, colour ? swatch(colour) : "", name),
      make("td", {}, written(value, 5)),
    ),
  );
  box.replaceChildren(
    make("b", {}, tip.title),
    make("small", {}, tip.note ?? ""),
    make("table", {}, ...rows),
  );
  const { clientWidth, clientHeight } = part("stage");
  box.style.left = "0";
  const left = x + 22 + box.offsetWidth < clientWidth ? x + 22 : x - 22 - box.offsetWidth;
  const top = y + 22 + box.offsetHeight < clientHeight ? y + 22 : y - 22 - box.offsetHeight;
  box.style.left = `${Math.max(left, 0)}px`;
  box.style.top = `${Math.max(top, 0)}px`;
}

/**
 * Sizes and clears a canvas, in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function cleared(canvas, width, height) {
  const across = Math.round(width * devicePixelRatio);
  const down = Math.round(height * devicePixelRatio);
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  pen.lineJoin = pen.lineCap = "round";
  return pen;
}
