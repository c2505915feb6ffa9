// The scene of glyphs on the true map.
import { addControls } from "./controls.js";
import { cleared, make, part, written } from "./dom.js";
import { Ground } from "./ground.js";
import { Legend } from "./legend.js";
import { colourOf, indicatorOf, marksOf } from "./marks.js";
import { scalesOf, shownOf, spanOf, total } from "./scales.js";
import { contains, holds, selectAreas, unpackTree } from "./select.js";
import { Sprites } from "./sprites.js";
/** @import { Camera } from "./camera.js" */
/** @import { Area, Box, Data, Glyphs, Scene, Spot, Tip } from "./types.js" */

/** Milliseconds between selections while the view moves; and CSS pixels across the smallest legible glyph. */
const [SETTLE, LEGIBLE] = [140, 26];

/** @implements {Scene} */
export class AreaScene {
  /**
   * @param {Data} page
   * @param {Glyphs} data
   * @param {Camera} camera
   */
  constructor(page, data, camera) {
    const changed = () => {
      this.selected = { view: "", time: -Infinity };
      camera.changed();
    };
    this.page = page;
    this.data = data;
    this.camera = camera;
    this.canvas = part("stage").appendChild(make("canvas"));
    this.ground = new Ground(data, camera);
    this.tree = data.tree && unpackTree(data.tree, data.areas, this.ground.shapes);
    this.sprites = new Sprites((index) => this.tree?.nodes[index].parent?.index);
    this.legend = new Legend(data, changed);
    this.showControls = addControls(data, changed);
    this.selected = { view: "", time: -Infinity };
    /** @type {Area[]} */
    this.areas = [];
    /** @type {(Area | undefined)[]} */
    this.owners = [];
    /** @type {number[]} the regions that are pointed at */
    this.marked = [];
    if (camera.width < 700)
      data.state.size = Math.max(data.state.size, (100 * LEGIBLE) / (camera.fit * data.width));
  }

  /** In the figure's pixels, without the indicator. */
  get radius() {
    const { state, fixed, width, reach } = this.data;
    return Math.min(
      (state.size / 200) * width,
      (0.48 * (fixed?.side ?? Infinity) * this.camera.zoom) / reach[state.indicator],
    );
  }

  get reach() {
    return this.radius * this.data.reach[this.data.state.indicator];
  }

  /** In percent of the figure. */
  get minArea() {
    const { state, estimate, pictureArea } = this.data;
    return state.minArea === false
      ? (100 * estimate * (2 * this.reach) ** 2) / pictureArea
      : state.minArea;
  }

  /**
   * @param {Box} view
   * @param {number} zoom
   * @returns {(Spot & { regions: number[] })[]}
   */
  spotsIn(view, zoom) {
    const { tree, data } = this;
    if (!tree) {
      const { regions = [], x = [], y = [] } = data.fixed ?? {};
      return regions
        .map((own, index) => ({ index, x: x[index], y: y[index], regions: own }))
        .filter((spot) => zoom === 1 || holds(view, spot.x, spot.y));
    }
    const least = ((this.minArea / 100) * data.pictureArea) / zoom ** 2;
    return selectAreas(tree, view, least, (this.reach + data.gap / 2) / zoom).map(
      ({ index, x, y }) => {
        const { first, count } = tree.nodes[index];
        return { index, x, y, regions: tree.order.slice(first, first + count) };
      },
    );
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} now
   */
  select(pen, now) {
    const { data, camera, page } = this;
    const view = camera.frame(camera.zoom > 1 ? this.reach * camera.fit : 0);
    this.areas = this.spotsIn(view, camera.zoom).map((spot) => ({
      ...spot,
      values: total(data, spot.regions),
    }));
    this.owners = new Array(data.ids.length);
    for (const area of this.areas) for (const region of area.regions) this.owners[region] = area;
    const scales = scalesOf(data, this.areas);
    const most = this.areas.reduce((count, { regions }) => Math.max(count, regions.length), 1);
    const room = {
      paper: page.paper,
      ink: page.ink,
      muted: page.muted,
      radius: this.radius * camera.fit,
    };
    const labels = this.ground.labels(pen, this.areas, {
      ...room,
      radius: this.reach * camera.fit,
    });
    this.sprites.aim(
      this.areas,
      this.areas.map(({ index, regions, values }, i) => {
        const { items, inner } = indicatorOf(data, regions.length, most, room);
        const custom = data.state.glyph === "custom" ? data.custom?.[index] : undefined;
        return {
          inner,
          custom,
          items: [
            ...items,
            ...(custom ? [] : marksOf(data, scales, values, { ...room, radius: inner })),
            ...labels[i],
          ],
        };
      }),
      now,
    );
    this.ground.outline(this.owners);
    this.legend.update(scales, most, room);
    this.showControls(this.minArea);
  }

  /** @param {number} now */
  draw(now) {
    const { camera, ground, data } = this;
    const pen = cleared(this.canvas, camera.width, camera.height);
    const view = [camera.zoom, camera.x, camera.y, camera.width, camera.height].join();
    if (view !== this.selected.view && now - this.selected.time >= SETTLE) {
      this.selected = { view, time: now };
      this.select(pen, now);
    }
    ground.draw(pen);
    const side = (data.fixed?.side ?? 0) * camera.scale;
    for (const [x, y] of side ? this.areas.map((area) => camera.onStage(area.x, area.y)) : []) {
      pen.strokeStyle = data.paint.outline;
      pen.strokeRect(x - side / 2, y - side / 2, side, side);
    }
    if (this.marked.length) ground.mark(pen, this.marked, this.page.ink);
    return this.sprites.draw(pen, camera, now) || view !== this.selected.view;
  }

  /**
   * @param {Area} area
   * @returns {Tip}
   */
  tipOf(area) {
    const { data } = this;
    const shown = shownOf(data);
    const count = area.regions.length;
    this.marked = area.regions;
    this.camera.changed();
    return {
      title: this.ground.nameOf(area),
      note:
        count > 1
          ? `${written(count)} regions, ${data.aggregate === "frequency" ? "by kind" : data.aggregate}`
          : `1 region, id ${data.ids[area.regions[0]]}`,
      rows: shown
        .filter(
          (k, i) =>
            shown.length <= 12 ||
            k % Math.ceil(shown.length / 10) === 0 ||
            i === shown.length - 1 ||
            (spanOf(data) > 1 && (k + 1) % spanOf(data) === 0),
        )
        .map((k) => ({
          name: data.names[k],
          value: area.values[k],
          colour: colourOf(data, k) ?? data.greys[0],
        })),
    };
  }

  /** @type {Scene["point"]} */
  point = (across, down) => {
    const [x, y] = this.camera.under(across, down);
    const area =
      this.areas.findLast(
        (own) => Math.hypot(own.x - x, own.y - y) <= this.reach / this.camera.zoom,
      ) ?? this.owners[this.ground.shapes.findIndex((rings) => contains(rings, x, y))];
    return area && this.tipOf(area);
  };

  /** Zooms in until the region has a glyph of its own. @type {Scene["find"]} */
  find = (found) => {
    const { camera, data } = this;
    const region = data.ids.indexOf(this.page.regions.ids[found]);
    if (region < 0) return undefined;
    const { x, y } = this.tree?.nodes[region] ?? {
      x: this.ground.shapes[region][0].left,
      y: this.ground.shapes[region][0].top,
    };
    let zoom = this.tree ? 1 : Math.max(camera.zoom, 4);
    for (; this.tree && zoom < camera.deepest; zoom *= Math.SQRT2) {
      const [across, down] = [camera.width, camera.height].map(
        (size) => size / (2 * camera.fit * zoom),
      );
      const view = { left: x - across, right: x + across, top: y - down, bottom: y + down };
      if (this.spotsIn(view, zoom).some(({ index }) => index === region)) break;
    }
    camera.fly(Math.max(zoom, 2), x, y);
    return this.tipOf({ index: region, x, y, regions: [region], values: total(data, [region]) });
  };

  leave() {
    if (this.marked.length) this.camera.changed();
    this.marked = [];
  }
}
