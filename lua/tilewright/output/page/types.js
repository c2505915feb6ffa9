// The data that a page holds, as page/init.lua and page/glyphs.lua write it. Positions are the
// figure's pixels, with y down, and `false` is a missing value.

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Box */
/** @typedef {number | false} Value */
/** @typedef {{ paper: string, ink: string, muted: string }} Style */
/** @typedef {{ ids: string[], names: string[], facts: { title: string, values: (Value | string)[] }[] }} Regions */

/**
 * @typedef {Style & { box: Box, regions: Regions, start?: number[], glyphs?: Glyphs, morph?: Morph }} Data
 * `start` is a zoom and its centre.
 */

/**
 * @typedef {object} Morph
 * @property {string} layer the id of the tiles' group
 * @property {string} stroke of the true shapes
 * @property {number} base
 * @property {number} origin the stage that is the true map, or -1
 * @property {{ share: number, keys: number[][][][] }} [route] along the warp, which comes first
 * @property {string[]} ids
 * @property {{ title: string, centres: number[], sizes?: number[], tiles?: number[][], picture?: string }[]} stages
 * @property {number[][][]} shapes
 * @property {number[][]} tiles
 */

/**
 * What the controls change.
 * @typedef {object} State
 * @property {string} glyph
 * @property {number} size
 * @property {Value} minArea false is estimated
 * @property {string} indicator
 * @property {string} range
 * @property {string} over
 * @property {string | false} highlight
 * @property {number[] | false} domain
 * @property {string} proportional
 * @property {number} palette
 * @property {boolean} borders
 * @property {boolean[]} hidden for each variable or, in a line chart, each line
 * @property {boolean[]} focus
 */

/**
 * @typedef {object} Glyphs
 * @property {State} state
 * @property {string[]} names
 * @property {string[]} lines
 * @property {string[]} times
 * @property {number[]} along
 * @property {boolean} series
 * @property {Value[][]} columns
 * @property {number[]} [weights]
 * @property {string} aggregate
 * @property {string} described
 * @property {string} title
 * @property {{ name: string, colours: string[][] }[]} palettes for the variables, and for the lines
 * @property {string[]} greys
 * @property {string[]} ramp
 * @property {{ land: string, context: string, outline: string, zone: string }} paint
 * @property {Record<string, number>} reach
 * @property {number} estimate
 * @property {number} gap
 * @property {number} width
 * @property {number} pictureArea
 * @property {number} fineness
 * @property {string[]} ids
 * @property {string[]} labels
 * @property {string} labelled
 * @property {number[]} areas
 * @property {number[][][]} shapes
 * @property {number[][]} land
 * @property {number[][]} arcs
 * @property {number[]} sides
 * @property {number[]} [zones]
 * @property {{ small: number[], large: number[], split: number[], x: number[], y: number[] }} [tree]
 * @property {{ regions: number[][], x: number[], y: number[], side?: number }} [fixed]
 * @property {Item[][]} [custom] for each area, with a radius of 100
 */

/**
 * As in the display list, but a point is a pair.
 * @typedef {{ kind: string, x?: number, y?: number, radius?: number, angle?: number, sweep?: number,
 *   lines?: number[][][], open?: boolean, fill?: string, stroke?: string, width?: number,
 *   text?: string, size?: number, bold?: boolean, anchor?: string }} Item
 */

/** @typedef {{ index: number, x: number, y: number }} Spot */
/** @typedef {Spot & { regions: number[], values: Value[] }} Area */
/** @typedef {{ low: number[], high: number[], common: boolean, average: Value[] }} Scales */
/** @typedef {Box & { points: Float64Array }} Line */

/**
 * What a tooltip tells.
 * @typedef {{ title: string, note?: string, rows: { name: string, value: Value | string, colour?: string }[] }} Tip
 */

/**
 * What is on the stage.
 * @typedef {object} Scene
 * @property {(now: number) => boolean} draw returns whether it is still moving
 * @property {(x: number, y: number, target: Element | null) => Tip | undefined} point marks what lies there
 * @property {(region: number) => Tip | undefined} find marks a region, and brings it to the middle
 * @property {() => void} leave
 */

export {};
