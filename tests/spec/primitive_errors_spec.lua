-- Each argument of each primitive, and each part of one, is spoiled in turn.
local check = require("tilewright.base.check")
local reference = require("tilewright.app.help.reference")
local support = require("support.init")
local tw = require("tilewright")

local function points()
  return { { x = 0, y = 0 }, { x = 1, y = 0 }, { x = 0, y = 1 } }
end

local function price()
  return 1
end

local map = support.squares("abc")
local shapes, outline = map:shapes(), map:outline()
local tiles = tw.tiles.from_cells({ { 0, 0 }, { 1, 0 }, { 2, 0 }, { 0, 1 } })
local box = { left = 0, bottom = 0, right = 2, top = 1 }
local matrix = { 1, 0, 0, 0, 1, 0 }

local terms = {
  { kind = "distortion", sites = points(), weight = 2 },
  { kind = "correlation", values = { 1, 2, 3 } },
  { kind = "places", price = price },
}
local cooling = {
  minimise = terms,
  limit = { { kind = "pairs", price = price } },
  slack = 1,
  fixed = { 1 },
  steps = 40,
  heat = 1,
  restarts = 1,
  seed = 1,
}
local picture = {
  width = 9,
  height = 9,
  background = "#ffffff",
  font = "serif",
  title = "T",
  { kind = "path", shapes = shapes, index = 1, fill = "#000000", stroke = "#00000080", width = 1 },
  { kind = "wedge", x = 1, y = 1, radius = 2, angle = 0, sweep = 90, id = "a", title = "b" },
  {
    kind = "group",
    transform = matrix,
    clip = { points() },
    opacity = 0.5,
    { kind = "path", lines = { points() }, open = true },
    { kind = "text", text = "a", size = 3, anchor = "end", bold = true },
  },
}

local CALLS = {
  ["geometry.areas"] = { shapes },
  ["geometry.bounds"] = { points() },
  ["geometry.buffer"] = { shapes, 1 },
  ["geometry.centroids"] = { shapes },
  ["geometry.contains"] = { shapes, 1, points()[1] },
  ["geometry.dissolve"] = { shapes, { 1, "a", 1 } },
  ["geometry.hull"] = { points(), 1, { bays = 1 } },
  ["geometry.interior_points"] = { shapes },
  ["geometry.locate"] = { shapes, points() },
  ["geometry.nearest"] = { points(), points() },
  ["geometry.neighbours"] = { shapes },
  ["geometry.outline"] = { shapes },
  ["geometry.rings"] = { shapes, 1 },
  ["geometry.select"] = { shapes, { 2, 1 } },
  ["geometry.shapes"] = { { { points() } } },
  ["geometry.simplify"] = { shapes, 0.1 },
  ["geometry.transform"] = { shapes, matrix },
  ["geometry.voronoi"] = { points(), outline },
  ["geometry.warp"] = { shapes, { 1, 2, 3 }, { amount = 0.5, points = points() } },
  ["layout.assign"] = { points(), points() },
  ["layout.cells"] = { box, { tile = "hex" } },
  ["layout.fit"] = { outline, 3, { tile = "hex", shift = points()[2], rule = "overlap" } },
  ["layout.measure"] = { shapes, tiles, { 1, 2, 3 }, { values = { 1, 2, 3 }, regions = true } },
  ["layout.neighbours"] = { tiles, { corners = true } },
  ["layout.pieces"] = { { { 2 }, { 1 } } },
  ["layout.shapes"] = { tiles },
  ["anneal.evaluate"] = { tiles, { 1, 2, 3 }, terms },
  ["anneal.move"] = { shapes, tiles, { 1, 2, 3 }, cooling },
  ["anneal.swap"] = { tiles, { 1, 2, 3 }, cooling },
  ["render.encode"] = { picture, "svg", { scale = 1 } },
  ["render.save"] = { picture, support.folder() .. "/p.png", { scale = 1 } },
  ["render.text_width"] = { "a", 9, { bold = true, font = "serif" } },
  ["render.view"] = { box, { x = 0, y = 0, width = 9, height = 9 } },
}

-- No argument takes these, whatever its type.
local NEVER = { 0 / 0, math.huge, io.stdout, coroutine.create(price), map }

-- These are right in some places. Elsewhere the error may name another argument that they clash with.
local ODD = { n = 13, nil, false, true, -1, 0, 0.5, 1e300, "", "\255\0", {}, { {} }, price, shapes }

-- Calls `try` with each part of a table replaced by a value, and the keys that lead there.
local function spoil(holder, value, try, path)
  local parts = check.keys(holder)
  for i = 1, #holder do
    table.insert(parts, i)
  end
  for _, key in ipairs(parts) do
    local before, keys = holder[key], { table.unpack(path) }
    keys[#keys + 1] = key
    holder[key] = value
    try(keys)
    holder[key] = before
    if check.kind(before) == "table" then
      spoil(before, value, try, keys)
    end
  end
end

describe("a spoiled argument is named by", function()
  for _, entry in ipairs(reference.entries) do
    local name = entry.name:match("^core%.(.*)")
    if name then
      it(entry.name, function()
        local arguments = assert(CALLS[name], "it needs a call here")
        local count, faults = #arguments, {}
        assert.equal(#entry.fields, count)
        local function call()
          return pcall(entry.value, table.unpack(arguments, 1, count))
        end
        assert(call())
        local function fault(keys, value, message)
          local format = "%s = %s: %s"
          faults[#faults + 1] = format:format(table.concat(keys, "."), tostring(value), message)
        end
        for _, value in ipairs(NEVER) do
          spoil(arguments, value, function(keys)
            local ok, message = call()
            local argument = entry.fields[keys[1]].name
            argument = argument == "options" and keys[2] or argument
            if
              ok
              or message:find(entry.name, 1, true) ~= 1
              or not message:find(argument, 1, true)
            then
              fault(keys, value, ok and "accepted" or message)
            end
          end, {})
        end
        for i = 1, ODD.n do
          spoil(arguments, ODD[i], function(keys)
            local ok, message = call()
            if not ok and (message:find(entry.name, 1, true) ~= 1 or message:find("%.lua:%d")) then
              fault(keys, ODD[i], message)
            end
          end, {})
        end
        assert.equal("", table.concat(faults, "\n"))
      end)
    end
  end
end)

describe("a primitive says what is wrong with", function()
  local anneal, layout, render =
    reference.modules["core.anneal"],
    reference.modules["core.layout"],
    reference.modules["core.render"]
  local nested = { kind = "group" }
  nested[1] = nested
  for message, call in pairs({
    ["tile_of gives tile 2 to regions 1 and 3"] = { anneal.evaluate, tiles, { 2, 1, 2 }, terms },
    ["put braces around this one"] = { anneal.evaluate, tiles, { 1, 2, 3 }, terms[1] },
    ["slack needs a limit"] = { anneal.swap, tiles, { 1, 2, 3 }, { minimise = terms, slack = 1 } },
    ["sites must be the same list"] = {
      anneal.evaluate,
      tiles,
      { 1, 2, 3 },
      { terms[1], { kind = "displacement", sites = points() } },
    },
    ["what price returns for region 1"] = {
      anneal.evaluate,
      tiles,
      { 1, 2, 3 },
      { { kind = "pairs", price = type } },
    },
    ["outline must be one shape, not 3"] = { layout.fit, shapes, 3 },
    ["its unit is the width of a tile"] = { layout.cells, map:transform({ scale = 1e6 }):bounds() },
    ["targets must be at least 3"] = { layout.assign, points(), { { x = 0, y = 0 } } },
    ["groups may nest at most"] = { render.encode, { width = 9, height = 9, nested }, "png" },
    ["its extension must name a format"] = { render.save, picture, "p.jpg" },
  }) do
    it(message, function()
      support.fails(function()
        call[1](table.unpack(call, 2))
      end, message)
    end)
  end
end)
