// The scene of any other figure: its own SVG, whose marks know their regions.
import { part } from "./dom.js";
import { Morpher } from "./morph.js";
/** @import { Camera } from "./camera.js" */
/** @import { Data, Scene } from "./types.js" */

/** @implements {Scene} */
export class RegionScene {
  /**
   * @param {Data} page
   * @param {Camera} camera
   */
  constructor({ regions, morph }, camera) {
    this.regions = regions;
    this.camera = camera;
    this.svg = /** @type {SVGSVGElement} */ (part("stage").querySelector("svg"));
    this.morpher = morph && new Morpher(morph, camera.changed);
    this.positions = new Map(regions.ids.map((id, region) => [id, region]));
    /** @type {SVGGraphicsElement[][]} each region's outline in each panel */
    this.outlines = regions.ids.map(() => []);
    for (const path of this.svg.querySelectorAll("path[id][data-region]")) {
      this.outlines[this.positions.get(path.getAttribute("data-region") ?? "") ?? -1]?.push(
        /** @type {SVGGraphicsElement} */ (path),
      );
    }
    this.ring = document.createElementNS("http://www.w3.org/2000/svg", "path");
    this.ring.setAttribute("class", "chosen");
    this.svg.append(this.ring);
    this.marked = -1;
  }

  /** @param {number} now */
  draw(now) {
    const moving = this.morpher?.draw(now) ?? false;
    this.ring.setAttribute(
      "d",
      (this.outlines[this.marked] ?? []).map((path) => path.getAttribute("d")).join(""),
    );
    return moving;
  }

  /** @param {number} region */
  tipOf(region) {
    const { ids, names, facts } = this.regions;
    this.marked = region;
    this.camera.changed();
    return {
      title: names[region],
      note: ids[region] === names[region] ? "" : ids[region],
      rows: facts.map(({ title, values }) => ({ name: title, value: values[region] })),
    };
  }

  /** @type {Scene["point"]} */
  point = (x, y, target) => {
    const region = this.positions.get(
      target?.closest("[data-region]")?.getAttribute("data-region") ?? "",
    );
    return region === undefined ? undefined : this.tipOf(region);
  };

  /** @type {Scene["find"]} */
  find = (region) => {
    const box = this.outlines[region][0]?.getBBox();
    if (box) {
      const legible = 60 / (Math.max(box.width, box.height, 1e-3) * this.camera.fit);
      this.camera.fly(Math.max(legible, 2), box.x + box.width / 2, box.y + box.height / 2);
    }
    return this.tipOf(region);
  };

  leave() {
    if (this.marked >= 0) this.camera.changed();
    this.marked = -1;
  }
}
