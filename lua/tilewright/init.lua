-- The public API. Each part is loaded when a script first uses it.
local check = require("tilewright.base.check")
local locale = require("tilewright.base.locale")

---@class tw
---@field version string
---@field read fun(path: string, options?: tw.ReadOptions): tw.Map
---@field inspect fun(path: string, options?: tw.ReadOptions): tw.Inspection
---@field table fun(source: string|table[]|tw.Map, options?: tw.NewTableOptions): tw.Table
---@field json fun(value: any): string
---@field points fun(rows: table[]): tw.Map
---@field polygons fun(rows: table[]): tw.Map
---@field tiling fun(which?: tw.TileOption|tw.TilingDefinition, options?: table): tw.Tiling
---@field tiles tw.tiles
---@field candidates tw.candidates
---@field mosaic fun(map: tw.Map, counts: tw.Source, options?: table): tw.Layout
---@field auto fun(map: tw.Map, options?: tw.AutoOptions): tw.Layout
---@field polish fun(layout: tw.Layout, options?: tw.PolishOptions): tw.Layout
---@field steer fun(layout: tw.Layout, options?: tw.PolishOptions): tw.Layout
---@field apportion fun(map: tw.Map, weight: tw.Source, options?: table): integer[]
---@field steps tw.steps
---@field read_layout fun(path: string, map?: tw.Map, options?: table): tw.Layout
---@field assign fun(sites: tw.Point[], targets: tw.Point[]): integer[]
---@field layout fun(map: tw.Map, tiles: tw.Tiles, tile_of: integer[]): tw.Layout
---@field arrange tw.arrange
---@field anneal fun(layout: tw.Layout, options: tw.AnnealOptions): tw.Layout
---@field cost tw.cost
---@field colour tw.colour
---@field draw tw.draw
---@field legend tw.legend
---@field panel fun(description: tw.PanelOptions): tw.Panel
---@field figure fun(description: tw.FigureOptions): tw.Figure
---@field area_tree fun(map: tw.Map, options: tw.TreeOptions): tw.AreaTree
---@field animation fun(figure: (fun(time: number): tw.Figure), options?: tw.AnimationOptions): tw.Animation
---@field params fun(declaration: tw.Declaration, words?: string[]): table<string, any>
---@field batch fun(recipe: string, jobs: string, options?: tw.BatchOptions): tw.BatchResult
---@field help fun(topic?: any)
---@field show fun(value: any, options?: table)
---@field sample fun(name: string): string
---@field command tw.command
---@field configure fun(settings?: tw.Settings): tw.Settings
---@field progress fun(label: string, steps?: number): tw.Task
---@field note fun(format: string, ...: any)
---@field warn fun(format: string, ...: any)
---@field write fun(path: string, bytes: string)
local tw = { version = "0.1.0" }

---Each name's module, and the field in it if it is not the whole module.
local PARTS = {
  read = { "io.read", "file" },
  inspect = { "io.read.inspect" },
  table = { "io.table", "new" },
  json = { "base.serialise", "json" },
  points = { "model.map.build", "points" },
  polygons = { "model.map.build", "polygons" },
  tiling = { "model.tiles.tiling", "named" },
  tiles = { "layouts.tiles" },
  candidates = { "layouts.methods" },
  mosaic = { "layouts.weighted" },
  apportion = { "layouts.weighted.apportion" },
  auto = { "layouts.auto", "layout" },
  polish = { "layouts.auto.polish", "polish" },
  steer = { "layouts.auto.polish", "steer" },
  steps = { "layouts.methods.steps" },
  read_layout = { "io.exchange.read" },
  assign = { "layouts.arrange.spatial", "assign" },
  layout = { "model.layout", "from_tiles" },
  arrange = { "layouts.arrange" },
  anneal = { "layouts.optimiser" },
  cost = { "layouts.costs" },
  colour = { "figure.colour" },
  draw = { "figure.draw" },
  legend = { "figure.legend" },
  panel = { "figure.panel", "new" },
  figure = { "figure" },
  area_tree = { "model.areas.tree", "new" },
  animation = { "output.motion.animation", "new" },
  params = { "app.cli.params", "read" },
  batch = { "app.batch" },
  help = { "app.help" },
  show = { "app.repl.terminal", "show" },
  sample = { "base.samples" },
  command = { "app.cli.command" },
  configure = { "base.settings", "configure" },
  progress = { "base.progress", "start" },
  note = { "base.report", "note" },
  warn = { "base.report", "warn" },
  write = { "base.files", "write" },
}

---The methods that need a higher layer than their class: the class, their module, and their names.
local ATTACHED = {
  { "tw.Table", "io.table", { "save" } },
  { "tw.Map", "io.join", { "join" } },
  { "tw.Map", "io.read.amend", { "with_outline", "edit_neighbours" } },
  { "tw.Map", "io.write", { "save" } },
  { "tw.Layout", "io.exchange.save", { "csv", "save", "_files" } },
  { "tw.Candidate", "figure.workings", { "panels" } },
  { "tw.ZoneStep", "figure.zone_steps", { "panels" } },
  { "tw.Figure", "output.save", { "render", "save", "_files", "_animation" } },
}
for _, methods in ipairs(ATTACHED) do
  check.attach(methods[1], methods[3], function()
    require("tilewright." .. methods[2])
  end)
end

---@param name string
---@return function|table part whose functions are ready for scripts
local function load_part(name)
  local part = PARTS[name] or check.unknown("tw has no field", name, check.keys(PARTS))
  local value = require("tilewright." .. part[1])
  if part[2] then
    value = value[part[2]]
  end
  if type(value) == "function" then
    return check.public("tw." .. name, value)
  end
  for _, field in ipairs(check.keys(value)) do
    if type(value[field]) == "function" then
      value[field] = check.public(("tw.%s.%s"):format(name, field), value[field])
    end
  end
  return value
end

return setmetatable(tw, {
  __index = function(_, name)
    tw[name] = locale.call(load_part, name)
    return tw[name]
  end,
  __pairs = function()
    for name in pairs(PARTS) do
      local _ = tw[name]
    end
    return next, tw
  end,
})
