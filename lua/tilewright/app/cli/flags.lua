-- The parameters that the built-in commands share, for any recipe to declare. Most are made from
-- the options of the functions that they reach.
local arrange_options = require("tilewright.layouts.arrange.options")
local catalogue = require("tilewright.layouts.methods.catalogue")
local check = require("tilewright.base.check")
local definition = require("tilewright.model.tiles.definition")
local derive = require("tilewright.app.cli.derive")
local figure_options = require("tilewright.figure.options")
local formats = require("tilewright.io.formats")
local io_options = require("tilewright.io.options")
local layout_options = require("tilewright.layouts.options")
local method_flags = require("tilewright.app.cli.method_flags")
local render_options = require("tilewright.output.options").render
local tilings = require("tilewright.model.tiles.tiling")

---For a flag whose default a recipe finds in its arguments.
local FILLED = { deferred = false }

---@param heading string
---@param ... tw.Param[]
---@return tw.Param[]
local function section(heading, ...)
  local params = { section = heading }
  for _, list in ipairs({ ... }) do
    table.move(list, 1, #list, #params + 1, params)
  end
  return params
end

---@type table<string, tw.Param[]>
local flags = {}

flags.reading = section(
  "Input",
  derive.flags(io_options.read, {
    where = {
      help = "keep only the regions, or the rows of a table, that pass a test, such as state=OH,MI or state!=AK or 'people>5000'",
    },
  }),
  { derive.flag(io_options.table.sheet) }
)

flags.map = {
  {
    "map",
    type = "file",
    positional = true,
    required = true,
    help = formats.names("read_map") .. ", or a table of points or WKT; may be zipped or gzipped",
  },
  flags.reading,
  section(
    "Tables",
    {
      {
        "data",
        type = "file",
        many = true,
        value = "TABLE",
        help = ("a table to join to the map: %s. It may be gzipped, and the flag repeated"):format(
          formats.names(table.unpack(formats.TABLES))
        ),
      },
    },
    derive.flags(io_options.join, {
      encoding = false,
      decimal = false,
      sheet = false,
      header = false,
      time = { help = io_options.join.time.help .. "; for the last --data" },
    })
  ),
}

flags.tiles = {
  section = "Tiles",
  {
    "method",
    value = "M",
    choices = catalogue.ALL_NAMES,
    default = "compact",
    deferred = true,
    help = "where the tiles come from",
  },
  {
    "tile",
    type = "tiling",
    choices = tilings.names,
    default_text = layout_options.auto.tile.default .. ", or that of --layout",
    help = "the shape of the tiles: one of these, or a .lua or .json file that defines a tiling",
  },
  {
    "tile-aspect",
    type = "number",
    min = definition.ASPECT.min,
    max = definition.ASPECT.max,
    default_text = "1, or that of --layout",
    help = "widen the tiles, as line charts want: 2 makes a square twice as wide as high",
  },
  {
    "layout",
    type = "file",
    help = "take the tiles from a layout file: " .. formats.names("read_layout"),
  },
  {
    "polish",
    type = "boolean",
    help = "mend the blunders of the --layout, fit in the regions that it lacks, and list each move",
  },
  derive.flag(require("tilewright.layouts.auto.options").freeze),
  section(
    "Steering",
    derive.flags(layout_options.constraints),
    { derive.flag(layout_options.steering.gaps) }
  ),
  method_flags.flags,
}

flags.mosaic = {
  section = "Tiles",
  {
    "weight",
    type = "column",
    help = "give each region a number of tiles in proportion to this column, and at least one",
  },
  derive.flag(require("tilewright.layouts.weighted.options").apportion.per),
}

flags.cartogram = section("Cartogram", {
  {
    "weight",
    type = "column",
    default_text = "equal areas",
    help = "the column that the regions' areas follow",
  },
  derive.flag(require("tilewright.model.map.options").cartogram.amount),
})

flags.hybrid = section(
  "Layout",
  derive.flags(
    arrange_options.hybrid,
    { value = { required = true }, from = FILLED, swaps = false, restarts = false }
  )
)

flags.series = {
  section = "Series",
  derive.flag(arrange_options.series.times),
  derive.flag(arrange_options.series.price),
}

flags.hierarchy = section(
  "Layout",
  derive.flags(
    arrange_options.level,
    { aggregate = FILLED, from = FILLED, swaps = false, restarts = false }
  )
)

flags.search = {
  section = "Search",
  derive.flag(arrange_options.arrange.swaps),
  derive.flag(arrange_options.arrange.restarts),
}

flags.glyphs = require("tilewright.app.cli.glyphs").flags

flags.arranged = require("tilewright.app.cli.arranged").flags

flags.picture = section(
  "Picture",
  {
    {
      "colour",
      type = "column",
      help = "colour by a column of numbers, categories or colours; by location on the true map; by cost; or all in one colour, such as #88aacc",
    },
    derive.flag(figure_options.ramp.palette, {
      example = "red,#27c or, by category, Left=red,Right=#27c",
    }),
    derive.flag(figure_options.sequential.scale, FILLED),
    {
      "circles",
      type = "column",
      help = "draw circles whose area shows this column; none draws no circles",
    },
    {
      "label",
      type = "column",
      default_text = "the regions' names",
      help = "label the tiles with this column; none draws no labels",
    },
    { "borders-by", type = "column", help = "draw the borders of these groups, and move nothing" },
    {
      "legend-title",
      value = "TEXT",
      help = "the heading of the glyphs' legend, or else of the colours'",
    },
  },
  derive.flags(figure_options.figure, {
    legend = FILLED,
    width = FILLED,
    background = FILLED,
    zoom = { default_text = "1, or 4 with --centre" },
  })
)

flags.output = section(
  "Output",
  {
    {
      "output",
      short = "o",
      type = "output",
      many = true,
      help = ("a file to write: %s; or frames, as in f-%%03d.png. May be repeated"):format(
        formats.endings("save_figure", "save_layout")
      ),
    },
  },
  derive.flags(io_options.save),
  derive.flags(render_options, { ids = false }),
  { { "json", type = "boolean", help = "print the summary as JSON" } }
)

flags.batch = section(
  "Batch",
  derive.flags(require("tilewright.app.batch.options"), { shard = { deferred = false } })
)

return check.strict("tw.command.flags", flags)
