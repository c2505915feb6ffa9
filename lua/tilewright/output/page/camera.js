// Zoom and pan, by mouse, touch and keyboard.
import { clamp, eased, make, part } from "./dom.js";
/** @import { Box } from "./types.js" */

export class Camera {
  /**
   * @param {Box} box all that there is to see
   * @param {number} deepest the largest zoom
   * @param {() => void} changed
   */
  constructor(box, deepest, changed) {
    this.box = box;
    this.deepest = deepest;
    this.changed = changed;
    this.zoom = 1;
    this.x = (box.left + box.right) / 2;
    this.y = (box.top + box.bottom) / 2;
    this.width = this.height = 1;
    /** @type {{ from: number[], to: number[], start: number } | undefined} */
    this.flight = undefined;
  }

  /** CSS pixels for each of the figure's, when all of it shows. */
  get fit() {
    return Math.min(
      this.width / (this.box.right - this.box.left),
      this.height / (this.box.bottom - this.box.top),
    );
  }

  get scale() {
    return this.fit * this.zoom;
  }

  /**
   * @param {number} inset CSS pixels
   * @returns {Box}
   */
  frame(inset = 0) {
    const across = (this.width / 2 - inset) / this.scale;
    const down = (this.height / 2 - inset) / this.scale;
    return {
      left: this.x - across,
      right: this.x + across,
      top: this.y - down,
      bottom: this.y + down,
    };
  }

  /** @type {(x: number, y: number) => number[]} from the stage to the figure */
  under = (x, y) => [
    this.x + (x - this.width / 2) / this.scale,
    this.y + (y - this.height / 2) / this.scale,
  ];

  /** @type {(x: number, y: number) => number[]} and back */
  onStage = (x, y) => [
    this.width / 2 + (x - this.x) * this.scale,
    this.height / 2 + (y - this.y) * this.scale,
  ];

  /**
   * @param {number} zoom
   * @param {number} x
   * @param {number} y
   */
  go(zoom, x, y) {
    const { left, top, right, bottom } = this.box;
    this.zoom = clamp(zoom, 1, this.deepest);
    const room = Math.min(this.zoom - 1, 1) / 2;
    this.x =
      (left + right) / 2 +
      clamp(x - (left + right) / 2, (left - right) * room, (right - left) * room);
    this.y =
      (top + bottom) / 2 +
      clamp(y - (top + bottom) / 2, (top - bottom) * room, (bottom - top) * room);
    this.changed();
  }

  /** @type {(zoom: number, x: number, y: number) => void} */
  fly = (zoom, x, y) => {
    this.flight = {
      from: [this.zoom, this.x, this.y],
      to: [clamp(zoom, 1, this.deepest), x, y],
      start: performance.now(),
    };
    this.changed();
  };

  /** @param {number} now */
  advance(now) {
    if (!this.flight) return;
    const { from, to, start } = this.flight;
    const share = eased(now - start, 250 + 120 * Math.abs(Math.log2(to[0] / from[0])));
    const zoom = from[0] * (to[0] / from[0]) ** share;
    const way =
      Math.abs(from[0] / to[0] - 1) < 1e-6 ? share : (1 - from[0] / zoom) / (1 - from[0] / to[0]);
    if (share === 1) this.flight = undefined;
    this.go(zoom, from[1] + (to[1] - from[1]) * way, from[2] + (to[2] - from[2]) * way);
  }

  /**
   * Zooms so that what lay at one place on the stage comes to lie at another.
   * @param {number} factor
   * @param {number[]} from
   * @param {number[]} to
   */
  pull(factor, from, to) {
    const [x, y] = this.under(from[0], from[1]);
    const zoom = clamp(this.zoom * factor, 1, this.deepest);
    this.flight = undefined;
    this.go(
      zoom,
      x - (to[0] - this.width / 2) / (this.fit * zoom),
      y - (to[1] - this.height / 2) / (this.fit * zoom),
    );
  }

  /**
   * From where any flight would end, so that quick presses add up.
   * @param {number} factor
   * @param {number} right CSS pixels
   * @param {number} down
   */
  step(factor, right = 0, down = 0) {
    const [zoom, x, y] = this.flight?.to ?? [this.zoom, this.x, this.y];
    this.fly(zoom * factor, x + right / this.scale, y + down / this.scale);
  }
}

/** @param {MouseEvent} event */
function placeOf(event) {
  const { left, top } = part("stage").getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/**
 * @param {Camera} camera
 * @param {(x: number, y: number, target: Element | null) => void} point for a hover or a tap
 * @param {() => void} leave
 */
function watchPointers(camera, point, leave) {
  const stage = part("stage");
  /** @type {Map<number, number[]>} */
  const down = new Map();
  let travelled = 0;
  const grip = () => {
    const [a, b = a] = down.values();
    return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, Math.hypot(a[0] - b[0], a[1] - b[1]) || 1];
  };
  /** @param {PointerEvent} event */
  const pointAt = (event) => {
    const [x, y] = placeOf(event);
    point(x, y, document.elementFromPoint(event.clientX, event.clientY));
  };
  stage.onpointerdown = (event) => {
    if (event.button !== 0) return;
    travelled = down.size ? Infinity : 0;
    down.set(event.pointerId, placeOf(event));
    stage.setPointerCapture(event.pointerId);
  };
  stage.onpointermove = (event) => {
    if (!down.has(event.pointerId)) return pointAt(event);
    const before = grip();
    down.set(event.pointerId, placeOf(event));
    const after = grip();
    travelled += Math.hypot(after[0] - before[0], after[1] - before[1]);
    if (travelled > 6) leave();
    camera.pull(after[2] / before[2], before, after);
  };
  stage.onpointerup = (event) => down.delete(event.pointerId) && travelled <= 6 && pointAt(event);
  stage.onpointercancel = (event) => down.delete(event.pointerId);
  stage.onpointerleave = (event) => event.pointerType === "mouse" && leave();
  stage.ondblclick = (event) => {
    const [x, y] = camera.under(.../** @type {[number, number]} */ (placeOf(event)));
    leave();
    camera.fly(2 * camera.zoom, (x + camera.x) / 2, (y + camera.y) / 2);
  };
  stage.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      leave();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      camera.pull(2 ** clamp(-pixels / 400, -1, 1), placeOf(event), placeOf(event));
    },
    { passive: false },
  );
}

/**
 * @param {Camera} camera
 * @param {(x: number, y: number, target: Element | null) => void} point
 * @param {() => void} leave
 */
export function steer(camera, point, leave) {
  /** @type {Record<string, () => void>} */
  const keys = {
    "+": () => camera.step(2),
    "=": () => camera.step(2),
    "-": () => camera.step(0.5),
    0: () =>
      camera.fly(
        1,
        (camera.box.left + camera.box.right) / 2,
        (camera.box.top + camera.box.bottom) / 2,
      ),
    ArrowLeft: () => camera.step(1, -100),
    ArrowRight: () => camera.step(1, 100),
    ArrowUp: () => camera.step(1, 0, -100),
    ArrowDown: () => camera.step(1, 0, 100),
    Escape: () => {},
  };
  /** @param {string} key */
  const press = (key) => {
    leave();
    keys[key]();
  };
  part("stage").onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    press(event.key);
  };
  for (const [key, sign, title] of [
    ["+", "+", "Zoom in"],
    ["-", "−", "Zoom out"],
    ["0", "⌂", "Show all"],
  ]) {
    part("zoom").append(
      make("button", { title, ariaLabel: title, onclick: () => press(key) }, sign),
    );
  }
  watchPointers(camera, point, leave);
}
