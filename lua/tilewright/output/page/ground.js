// The land, the areas' outlines and their names, as glyphs/ground.lua draws them.
import { unpack } from "./dom.js";
import { meets } from "./select.js";
/** @import { Camera } from "./camera.js" */
/** @import { Area, Glyphs, Item, Line, Style } from "./types.js" */

export class Ground {
  /**
   * @param {Glyphs} data
   * @param {Camera} camera
   */
  constructor(data, camera) {
    /** @param {number[][]} lines */
    const unpackAll = (lines) => lines.map((steps) => unpack(steps, data.fineness));
    this.data = data;
    this.camera = camera;
    this.shapes = data.shapes.map(unpackAll);
    this.land = unpackAll(data.land);
    this.arcs = unpackAll(data.arcs);
    /** @type {Line[]} */
    this.outlines = [];
    /** @type {Line[]} */
    this.zones = [];
  }

  /**
   * @param {(region: number) => unknown} ownerOf which is asked about -1 for the sea
   * @param {boolean} inland leaves out the coast
   */
  between(ownerOf, inland = false) {
    const { sides } = this.data;
    return this.arcs.filter(
      (_, arc) =>
        ownerOf(sides[2 * arc]) !== ownerOf(sides[2 * arc + 1]) &&
        !(inland && sides[2 * arc + 1] < 0),
    );
  }

  /** @param {(Area | undefined)[]} owners of the regions */
  outline(owners) {
    const { zones, tree } = this.data;
    this.outlines = this.between((region) => region >= 0 && ((tree && owners[region]) ?? true));
    this.zones = zones
      ? this.between((region) => zones[owners[region]?.regions[0] ?? region], true)
      : [];
  }

  /**
   * Leaves out what is off the stage, and vertices within a pixel of the last.
   * @param {CanvasRenderingContext2D} pen
   * @param {Line[]} lines
   */
  trace(pen, lines) {
    const { scale } = this.camera;
    const frame = this.camera.frame();
    pen.beginPath();
    for (const line of lines) {
      const p = line.points;
      for (let i = meets(line, frame) ? 0 : p.length, last = 0; i < p.length; i += 2) {
        if (
          i > 0 &&
          i < p.length - 2 &&
          (Math.abs(p[i] - p[last]) + Math.abs(p[i + 1] - p[last + 1])) * scale < 1
        )
          continue;
        if (i) pen.lineTo((p[i] - frame.left) * scale, (p[i + 1] - frame.top) * scale);
        else pen.moveTo((p[0] - frame.left) * scale, (p[1] - frame.top) * scale);
        last = i;
      }
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Line[]} lines
   * @param {string} colour
   * @param {number} width the thinnest lines that a screen has are much the quickest to draw
   */
  stroke(pen, lines, colour, width = 1 / devicePixelRatio) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    for (let first = 0; first < lines.length; first += 64) {
      this.trace(pen, lines.slice(first, first + 64));
      pen.stroke();
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  draw(pen) {
    const { paint, state } = this.data;
    this.trace(pen, this.land);
    pen.fillStyle = paint.land;
    pen.fill("evenodd");
    if (state.borders) this.stroke(pen, this.arcs, paint.context);
    this.stroke(pen, this.outlines, paint.outline);
    this.stroke(pen, this.zones, paint.zone);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number[]} regions
   * @param {string} ink
   */
  mark(pen, regions, ink) {
    const own = new Set(regions);
    this.trace(
      pen,
      regions.flatMap((region) => this.shapes[region]),
    );
    pen.fillStyle = `${ink}14`;
    pen.fill("evenodd");
    this.stroke(
      pen,
      this.between((region) => own.has(region)),
      ink,
      1.5,
    );
  }

  /** @param {Area} area */
  nameOf({ regions }) {
    const largest = regions.reduce((a, b) => (this.data.areas[b] > this.data.areas[a] ? b : a));
    return this.data.labels[largest] + (regions.length > 1 ? ` + ${regions.length - 1}` : "");
  }

  /**
   * Each area's name about its glyph, if there is room.
   * @param {CanvasRenderingContext2D} pen
   * @param {Area[]} areas
   * @param {Style & { radius: number }} room
   * @returns {Item[][]}
   */
  labels(pen, areas, { radius, ink, paper }) {
    const { labelled } = this.data;
    const singles = areas.filter(({ regions }) => regions.length === 1).length;
    const wanted =
      labelled === "auto"
        ? areas.length <= 150 && 2 * singles >= areas.length
        : labelled === "always" && areas.length <= 1000;
    const places = areas.map(({ x, y }) => this.camera.onStage(x, y));
    const taken = places.map(([x, y]) => [x, y, 0.9 * radius, 0.95 * radius]);
    pen.font = `11px ${document.documentElement.style.fontFamily}`;
    return areas.map((area, i) => {
      if (!wanted) return [];
      const text = this.nameOf(area);
      const across = pen.measureText(text).width / 2;
      for (const [dx, dy] of [
        [0, radius + 8],
        [0, -radius - 8],
        [radius + across + 3, 0],
        [-radius - across - 3, 0],
      ]) {
        const [x, y] = [places[i][0] + dx, places[i][1] + dy];
        if (x < across || x > this.camera.width - across || y < 6 || y > this.camera.height - 6)
          continue;
        if (
          taken.some(
            (box) => Math.abs(box[0] - x) < box[2] + across && Math.abs(box[1] - y) < box[3] + 6,
          )
        )
          continue;
        taken.push([x, y, across, 6]);
        return [
          {
            kind: "text",
            text,
            x: dx,
            y: dy + 4,
            size: 11,
            anchor: "middle",
            fill: ink,
            stroke: `${paper}cc`,
            width: 2.5,
          },
        ];
      }
      return [];
    });
  }
}
