// Morphs between the true map and layouts or a cartogram, as motion/morph.lua does.
import { clamp, eased, make, part, unpack } from "./dom.js";
/** @import { Morph } from "./types.js" */

/** How far regions shrink as they settle from the warp into tiles, to get past each other. */
const DIP = 0.3;

export class Morpher {
  /**
   * @param {Morph} morph
   * @param {() => void} changed
   */
  constructor(morph, changed) {
    /** @param {number[]} steps */
    const points = (steps) => unpack(steps, 10).points;
    this.layer = /** @type {Element} */ (document.getElementById(morph.layer));
    this.stroke = morph.stroke;
    this.changed = changed;
    this.origin = morph.origin;
    this.hasTiles = morph.tiles.length > 0;
    /** The share of the leg from the true map that follows the warp, and its key frames. */
    this.routed = morph.route?.share ?? 0;
    this.keys = (morph.route?.keys ?? []).map((key) =>
      key.map((rings) => rings.map((steps) => unpack(steps, 5).points)),
    );
    this.base = this.position = this.drawn = morph.base;
    const usual = morph.tiles.map(points);
    this.stages = morph.stages.map((stage) => ({
      ...stage,
      centres: points(stage.centres),
      tiles: stage.tiles?.map(points) ?? usual,
    }));
    const tiles = new Map(
      [...this.layer.querySelectorAll("[data-region]")].map((tile) => [
        tile.getAttribute("data-region"),
        tile,
      ]),
    );
    this.regions = morph.ids.map((id, i) => {
      const tile = /** @type {Element} */ (tiles.get(id));
      return {
        tile,
        home: tile.getAttribute("d") ?? "",
        shape: morph.shapes[i]?.map(points) ?? [],
      };
    });
    this.positions = new Map(morph.ids.map((id, i) => [id, i]));
    this.marks = this.findMarks();
    /** @type {{ from: number, to: number, start: number } | undefined} */
    this.trip = undefined;
    this.slider = make("input", {
      type: "range",
      id: "tw-stages",
      ariaLabel: "Stage",
      min: "0",
      max: `${this.stages.length - 1}`,
      step: "0.01",
    });
    this.caption = make("output");
    this.button = make("button", { id: "tw-play", onclick: () => this.travel(this.goal) });
    this.slider.oninput = () => {
      this.trip = undefined;
      this.position = this.slider.valueAsNumber;
      changed();
    };
    this.slider.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.travel(
        clamp(Math.round(this.trip?.to ?? this.position) + step, 0, this.stages.length - 1),
      );
    };
    if (this.stages.length > 1) part("below").append(this.button, this.slider, this.caption);
  }

  /** Everything on the panel but the tiles, and the region that each goes with, if any. */
  findMarks() {
    return [...(this.layer.parentElement?.querySelectorAll(":scope > g > *") ?? [])].flatMap(
      (mark) => {
        const region = this.positions.get(mark.getAttribute("data-region") ?? "");
        const still = mark.getAttribute("transform") ?? "";
        return mark.parentElement === this.layer && region !== undefined
          ? []
          : { mark, region, still };
      },
    );
  }

  /**
   * Takes the colours and marks of a stage that has a picture of its own.
   * @param {number} stage
   */
  adopt(stage) {
    const { picture } = this.stages[stage];
    if (!picture || stage === this.base) return;
    const drawn = new DOMParser().parseFromString(picture, "image/svg+xml");
    const layer = /** @type {Element} */ (drawn.getElementById(this.layer.id));
    for (const { mark } of this.marks) mark.remove();
    for (const item of [...layer.children]) {
      const region = this.positions.get(item.getAttribute("data-region") ?? "");
      if (region === undefined) {
        this.layer.append(item);
        continue;
      }
      this.regions[region].home = item.getAttribute("d") ?? "";
      this.regions[region].tile.setAttribute("fill", item.getAttribute("fill") ?? "none");
    }
    for (const other of [...(this.layer.parentElement?.children ?? [])])
      if (other !== this.layer) other.remove();
    this.layer.after(...[...(layer.parentElement?.children ?? [])].filter((g) => g !== layer));
    this.base = stage;
    this.marks = this.findMarks();
  }

  /** Where the button leads: to the end, or from there to the start. */
  get goal() {
    return (this.trip?.to ?? this.position) >= this.stages.length - 1 ? 0 : this.stages.length - 1;
  }

  /** @param {number} to */
  travel(to) {
    this.trip = { from: this.position, to, start: performance.now() };
    this.changed();
  }

  /** @param {number} now */
  advance(now) {
    if (!this.trip) return;
    const { from, to, start } = this.trip;
    const legs = Math.max(Math.ceil(Math.abs(to - from)), 1);
    const duration = legs > 1 && to < from ? 300 : 1200;
    let done = 0;
    for (let leg = 0; leg < legs; leg++) done += eased(now - start - leg * duration, duration);
    this.position = done === legs ? to : from + ((to - from) * done) / legs;
    if (done === legs) this.trip = undefined;
  }

  /**
   * @param {number} region
   * @param {number} done the share of the route
   */
  pathOnRoute(region, done) {
    const along = done * (this.keys.length - 1);
    const key = Math.min(Math.floor(along), this.keys.length - 2);
    let path = "";
    this.keys[key][region].forEach((from, ring) => {
      const to = this.keys[key + 1][region][ring];
      /** @param {number} i */
      const at = (i) => Math.round((from[i] + (along - key) * (to[i] - from[i])) * 10) / 10;
      for (let i = 0; i < from.length; i += 2) path += `${i ? "L" : "M"}${at(i)} ${at(i + 1)}`;
      path += "Z";
    });
    return path;
  }

  /**
   * @param {number} region
   * @param {number} position
   * @param {number} size
   */
  blendOf(region, position, size) {
    const first = Math.min(Math.floor(position), this.stages.length - 2);
    /** @type {{ corners: ArrayLike<number>, weight: number }[]} */
    const pulls = [];
    const blend = { x: 0, y: 0, shaped: 0, pulls };
    for (const k of [0, 1]) {
      const { centres, sizes, tiles } = this.stages[first + k];
      const weight = Math.abs(position - first - 1 + k);
      blend.x += weight * centres[2 * region];
      blend.y += weight * centres[2 * region + 1];
      if (sizes) pulls.push({ corners: tiles[region], weight: size * weight * sizes[region] });
      else blend.shaped += size * weight;
    }
    return blend;
  }

  reshape() {
    this.adopt(Math.round(this.position));
    const atHome = this.position === this.base;
    const home = Math.max(1 - 4 * Math.abs(this.position - this.base), 0);
    const away = this.origin < 0 ? Infinity : Math.abs(this.position - this.origin);
    const tiled = clamp(2.5 * away - 1.5, 0, 1);
    const onRoute = this.routed > 0 && away <= this.routed;
    const settled = (away - this.routed) / (1 - this.routed);
    const position =
      away < 1 ? this.origin + Math.sign(this.position - this.origin) * settled : this.position;
    const size = this.routed > 0 && away < 1 ? 1 - DIP * Math.sin(Math.PI * settled) : 1;
    const blends = this.regions.map(({ tile, home: own, shape }, region) => {
      if (onRoute) {
        tile.setAttribute("d", atHome ? own : this.pathOnRoute(region, away / this.routed));
        return { x: 0, y: 0 }; // its marks are hidden
      }
      const blend = this.blendOf(region, position, size);
      let path = "";
      for (const ring of atHome ? [] : blend.shaped > 0 ? shape : shape.slice(0, 1)) {
        const pulls = ring === shape[0] ? blend.pulls : [];
        for (let i = 0; i < ring.length; i += 2) {
          let x = blend.x + blend.shaped * ring[i];
          let y = blend.y + blend.shaped * ring[i + 1];
          for (const { corners, weight } of pulls) {
            x += weight * corners[i];
            y += weight * corners[i + 1];
          }
          path += `${i ? "L" : "M"}${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
        }
        path += "Z";
      }
      tile.setAttribute("d", atHome ? own : path);
      return blend;
    });
    this.layer.setAttribute("stroke", tiled < 1 ? this.stroke : "none");
    this.layer.setAttribute(
      "stroke-width",
      `${(1 - tiled) * (this.regions.length > 1000 ? 0.3 : 0.8)}`,
    );
    const { centres } = this.stages[this.base];
    for (const { mark, region, still } of this.marks) {
      const follows = region !== undefined && this.hasTiles;
      const opacity = follows ? tiled : home;
      mark.setAttribute("opacity", `${opacity}`);
      mark.setAttribute("display", opacity ? "inline" : "none");
      if (!follows || !opacity) continue;
      mark.setAttribute(
        "transform",
        `translate(${blends[region].x - centres[2 * region]} ${blends[region].y - centres[2 * region + 1]}) ${still}`,
      );
    }
  }

  /** @param {number} now */
  draw(now) {
    this.advance(now);
    if (this.position !== this.drawn) this.reshape();
    this.drawn = this.position;
    this.slider.value = String(this.position);
    this.caption.value = this.slider.ariaValueText = this.stages[Math.round(this.position)].title;
    const shown = this.hasTiles ? "tiles" : "cartogram";
    this.button.textContent =
      this.stages.length > 2 || this.stages[0].picture
        ? this.goal
          ? "Play"
          : "Back to the start"
        : `Show the ${this.goal === this.origin ? "true map" : shown}`;
    return this.trip !== undefined;
  }
}
