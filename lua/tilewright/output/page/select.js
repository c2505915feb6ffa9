// Chooses the areas for one view, step for step as glyphs/select.lua does, which explains them.
/** @import { Box, Glyphs, Line, Spot } from "./types.js" */

/** @typedef {Box & Spot & { area: number, split: number, first: number, count: number, parts: TreeNode[], parent?: TreeNode }} TreeNode */
/** @typedef {{ nodes: TreeNode[], order: number[], shapes: Line[][] }} Tree */

/** @type {(a: Box, b: Box) => boolean} */
export const meets = (a, b) =>
  a.left <= b.right && a.right >= b.left && a.top <= b.bottom && a.bottom >= b.top;

/** @type {(box: Box, x: number, y: number) => boolean} */
export const holds = (box, x, y) =>
  x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

/**
 * @param {Line[]} rings
 * @param {number} x
 * @param {number} y
 */
export function contains(rings, x, y) {
  let inside = false;
  for (const ring of rings) {
    const p = ring.points;
    for (let i = holds(ring, x, y) ? 0 : p.length, j = p.length - 2; i < p.length; j = i, i += 2) {
      if (
        p[i + 1] > y !== p[j + 1] > y &&
        x < p[j] + ((y - p[j + 1]) / (p[i + 1] - p[j + 1])) * (p[i] - p[j])
      )
        inside = !inside;
    }
  }
  return inside;
}

/**
 * @param {NonNullable<Glyphs["tree"]>} packed
 * @param {number[]} areas
 * @param {Line[][]} shapes
 * @returns {Tree}
 */
export function unpackTree(packed, areas, shapes) {
  /** @type {TreeNode[]} */
  const nodes = [];
  packed.x.forEach((x, index) => {
    const k = index - areas.length;
    const y = packed.y[index];
    const parts = k < 0 ? [] : [nodes[packed.small[k]], nodes[packed.large[k]]];
    const node = {
      index,
      x,
      y,
      parts,
      left: x,
      right: x,
      top: y,
      bottom: y,
      first: 0,
      split: packed.split[k] ?? 0,
      area: k < 0 ? areas[index] : parts[0].area + parts[1].area,
      count: k < 0 ? 1 : parts[0].count + parts[1].count,
    };
    for (const box of k < 0 ? shapes[index] : parts) {
      node.left = Math.min(node.left, box.left);
      node.right = Math.max(node.right, box.right);
      node.top = Math.min(node.top, box.top);
      node.bottom = Math.max(node.bottom, box.bottom);
    }
    for (const child of parts) child.parent = node;
    nodes.push(node);
  });
  const order = areas.map(() => 0);
  for (const { parts, first, index } of [...nodes].reverse()) {
    if (parts.length === 0) order[first] = index;
    else [parts[0].first, parts[1].first] = [first, first + parts[0].count];
  }
  return { nodes, order, shapes };
}

/**
 * @param {TreeNode} from
 * @param {(node: TreeNode) => boolean} splits
 */
function descend(from, splits) {
  const found = [];
  for (let stack = [from], node; (node = stack.pop());) {
    if (splits(node)) stack.push(node.parts[1], node.parts[0]);
    else found.push(node);
  }
  return found;
}

const PROBES = [0.5, 0.3, 0.7, 0.1, 0.9];

class Cut {
  /**
   * @param {Tree} tree
   * @param {Box} view
   * @param {number} least
   * @param {number} apart
   */
  constructor(tree, view, least, apart) {
    this.tree = tree;
    this.root = tree.nodes[tree.nodes.length - 1];
    this.view = view;
    this.least = least;
    this.apart = apart;
    /** @type {Map<TreeNode, (Spot & { area: number }) | undefined>} */
    this.spots = new Map();
    /** @type {("split" | "waiting" | "shown" | undefined)[]} */
    this.state = new Array(tree.nodes.length);
    /** @type {Map<number, Spot[]>} */
    this.cells = new Map();
  }

  /** @param {TreeNode} node */
  spotOf(node) {
    return this.spots.has(node)
      ? this.spots.get(node)
      : holds(this.view, node.x, node.y)
        ? node
        : undefined;
  }

  /** @param {TreeNode} node */
  maySplit(node) {
    return node.count > 1 && node.split >= this.least && meets(node, this.view);
  }

  /** @param {Spot} spot */
  cellOf(spot) {
    return Math.floor(spot.x / this.apart) * 1e6 + Math.floor(spot.y / this.apart);
  }

  /** @type {(a: Spot, b: Spot) => boolean} */
  overlap = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2 < this.apart ** 2;

  /**
   * @param {Spot | undefined} spot
   * @returns {TreeNode | undefined}
   */
  inTheWay(spot) {
    let found = Infinity;
    for (let step = 0; spot && step < 9; step++) {
      for (const other of this.cells.get(
        this.cellOf(spot) + (Math.floor(step / 3) - 1) * 1e6 + (step % 3) - 1,
      ) ?? []) {
        if (this.overlap(spot, other) && this.state[other.index] === "shown")
          found = Math.min(found, other.index);
      }
    }
    return this.tree.nodes[found];
  }

  /** @param {TreeNode} node */
  show(node) {
    const spot = this.spotOf(node);
    this.state[node.index] = "shown";
    if (spot)
      this.cells.set(this.cellOf(spot), [...(this.cells.get(this.cellOf(spot)) ?? []), spot]);
  }

  findEdgeSpots() {
    /** @type {TreeNode[]} */
    const across = [];
    descend(this.root, (node) => {
      const within =
        holds(this.view, node.left, node.top) && holds(this.view, node.right, node.bottom);
      return node.count > 1 && !within && meets(node, this.view) && across.push(node) > 0;
    });
    for (const node of across.reverse()) {
      const [a, b] = node.parts.map((child) => this.spotOf(child));
      const at = (a || b) && (this.spotOf(node) ?? (a && (!b || a.area > b.area) ? a : b));
      this.spots.set(
        node,
        at && { index: node.index, x: at.x, y: at.y, area: (a?.area ?? 0) + (b?.area ?? 0) },
      );
    }
  }

  mergeOverlaps() {
    const { state } = this;
    const merged = [];
    const waiting = descend(
      this.root,
      (node) => (state[node.index] = this.maySplit(node) ? "split" : "waiting") === "split",
    );
    for (let node; (node = waiting.pop());) {
      if (state[node.index] !== "waiting") continue;
      const own = node.parent;
      const theirs = this.inTheWay(this.spotOf(node))?.parent;
      if (!own || !theirs) {
        this.show(node);
        continue;
      }
      const parent =
        own.area < theirs.area || (own.area === theirs.area && own.index < theirs.index)
          ? own
          : theirs;
      descend(parent, (below) => {
        const was = state[below.index];
        state[below.index] = undefined;
        return was === "split";
      });
      state[parent.index] = "waiting";
      merged.push(parent);
      waiting.push(node, parent);
    }
    return merged;
  }

  /** @param {TreeNode} node */
  splitAgain(node) {
    if (this.state[node.index] !== "shown" || !this.maySplit(node)) return false;
    const [a, b] = node.parts.map((child) => this.spotOf(child));
    this.state[node.index] = "split";
    const blocked = (a && b && this.overlap(a, b)) || this.inTheWay(a) || this.inTheWay(b);
    if (blocked) this.state[node.index] = "shown";
    else node.parts.forEach((child) => this.show(child));
    return !blocked;
  }

  /** @param {TreeNode} node */
  edgeSpot({ index, first, count }) {
    for (const region of this.tree.order.slice(first, first + count)) {
      const box = this.tree.nodes[region];
      const left = Math.max(box.left, this.view.left);
      const bottom = Math.min(box.bottom, this.view.bottom);
      const width = Math.min(box.right, this.view.right) - left;
      const height = bottom - Math.max(box.top, this.view.top);
      for (let probe = 0; probe < 25 && Math.min(width, height) > this.apart; probe++) {
        const spot = {
          index,
          area: 0,
          x: left + PROBES[probe % 5] * width,
          y: bottom - PROBES[Math.floor(probe / 5)] * height,
        };
        if (contains(this.tree.shapes[region], spot.x, spot.y) && !this.inTheWay(spot)) return spot;
      }
    }
    return undefined;
  }
}

/**
 * @param {Tree} tree
 * @param {Box} view
 * @param {number} least area
 * @param {number} radius
 * @returns {Spot[]}
 */
export function selectAreas(tree, view, least, radius) {
  const cut = new Cut(tree, view, least, 2 * radius);
  cut.findEdgeSpots();
  for (const from of cut.mergeOverlaps()) descend(from, (node) => cut.splitAgain(node));
  return descend(cut.root, (node) => cut.state[node.index] === "split").flatMap((node) => {
    if (!cut.spotOf(node) && meets(node, view)) {
      cut.spots.set(node, cut.edgeSpot(node));
      cut.show(node);
    }
    return cut.spotOf(node) ?? [];
  });
}
