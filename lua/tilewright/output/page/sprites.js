// Glyphs on the move: parts slide out of their parent as it fades, or back into it.
import { eased } from "./dom.js";
import { paint } from "./marks.js";
/** @import { Camera } from "./camera.js" */
/** @import { Item, Spot } from "./types.js" */

/** @typedef {{ items: Item[], custom?: Item[], inner: number }} Drawing */
/** @typedef {Drawing & { now: number[], from: number[], to: number[], start: number }} Sprite x, y and opacity */

export class Sprites {
  /** @param {(index: number) => number | undefined} parentOf */
  constructor(parentOf) {
    this.parentOf = parentOf;
    /** @type {Map<number, Sprite>} */
    this.all = new Map();
  }

  /**
   * @template T
   * @param {number | undefined} index
   * @param {Map<number, T>} among
   */
  holder(index, among) {
    while (index !== undefined && !among.has(index)) index = this.parentOf(index);
    return index === undefined ? undefined : among.get(index);
  }

  /**
   * @param {Spot[]} spots
   * @param {Drawing[]} drawings
   * @param {number} start
   */
  aim(spots, drawings, start) {
    const before = new Map(this.all);
    const after = new Map(spots.map((spot) => [spot.index, spot]));
    for (const [index, sprite] of before) {
      const goal = this.holder(index, after);
      const to = [goal?.x ?? sprite.now[0], goal?.y ?? sprite.now[1], after.has(index) ? 1 : 0];
      if (to[2] !== sprite.to[2] || (to[2] && to.some((value, k) => value !== sprite.to[k])))
        Object.assign(sprite, { from: sprite.now, to, start });
    }
    spots.forEach(({ index, x, y }, i) => {
      const from = [
        ...(this.holder(index, before)?.now.slice(0, 2) ?? [x, y]),
        before.size ? 0 : 1,
      ];
      this.all.set(index, {
        now: from,
        from,
        to: [x, y, 1],
        start,
        ...before.get(index),
        custom: undefined,
        ...drawings[i],
      });
    });
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {number} time
   * @returns {boolean} whether any is still on its way
   */
  draw(pen, camera, time) {
    let moving = false;
    for (const [index, sprite] of this.all) {
      const share = eased(time - sprite.start, 400);
      sprite.now = sprite.from.map((value, k) => value + (sprite.to[k] - value) * share);
      moving ||= share < 1;
      if (share === 1 && sprite.to[2] === 0) this.all.delete(index);
      const [x, y] = camera.onStage(sprite.now[0], sprite.now[1]);
      pen.save();
      pen.globalAlpha = sprite.now[2];
      pen.translate(x, y);
      paint(pen, sprite.items);
      pen.scale(sprite.inner / 100, sprite.inner / 100);
      paint(pen, sprite.custom ?? []);
      pen.restore();
    }
    return moving;
  }
}
