-- No Lua value may crash the C side. Under the sanitisers these tests also see quiet corruption.
local support = require("support.init")
local tw = require("tilewright")
local geometry = require("tilewright.native.geometry")
local calls = require("support.core_calls")

local function wrong_values()
  local cycle = { kind = "group" }
  cycle[1] = cycle
  local closed = io.tmpfile()
  closed:close()
  return {
    false,
    true,
    0,
    -1,
    1,
    2,
    3,
    0.5,
    1e-320,
    1e15,
    1e300,
    0 / 0,
    math.huge,
    math.mininteger,
    1 << 31,
    "",
    "x",
    "\0",
    "\xff",
    {},
    { 0 },
    { 1, 1 },
    { {} },
    { { x = 0, y = 0 } },
    { x = 1e15, y = -1e15 },
    cycle,
    os.clock,
    closed,
    coroutine.create(print),
    geometry.shapes({}),
    geometry.shapes({ {} }),
    setmetatable({}, { __len = error, __index = error }),
  }
end

-- Every place in the arguments, as a table and a key. Of a long list, the first and last.
local function places_in(value, found)
  for key, item in pairs(value) do
    if
      type(key) == "string"
      or key <= 2
      or key == #value
      or #found == 0
      or found[1][1] == value
    then
      found[#found + 1] = { value, key }
      if type(item) == "table" then
        places_in(item, found)
      end
    end
  end
  return found
end

describe("the core", function()
  for name, arguments in pairs(calls) do
    it("survives any one wrong value: " .. name, function()
      local module, field = name:match("(.*)%.(.*)")
      local action, wrong, refused =
        require("tilewright.native." .. module)[field], wrong_values(), 0
      action(table.unpack(arguments))
      for _, place in ipairs(places_in(arguments, {})) do
        local into, key, count = place[1], place[2], #arguments
        local right = into[key]
        for i = 1, #wrong + 1 do
          -- That many swaps are no mistake, only a long wait.
          if
            not ((key == "swaps" or key == "steps") and (wrong[i] == 1e15 or wrong[i] == 1 << 31))
          then
            into[key] = wrong[i]
            refused = refused + (pcall(action, table.unpack(arguments, 1, count)) and 0 or 1)
          end
        end
        into[key] = right
      end
      assert.is_true(refused > 0)
    end)

    it("says so whichever allocation fails: " .. name, function()
      local module, field = name:match("(.*)%.(.*)")
      local action = require("tilewright.native." .. module)[field]
      for allowed = 0, math.huge do
        _G.fail_allocation(allowed)
        local ok, problem = pcall(action, table.unpack(arguments))
        local failed = _G.fail_allocation(-1)
        assert.same(
          { not failed, failed and "not enough memory" or nil },
          { ok, not ok and problem or nil }
        )
        if ok then
          break
        end
      end
    end)
  end

  it("has no function that the list above leaves out", function()
    local harmless =
      { ["base.threads"] = true, ["files.write"] = true, ["files.make_folder"] = true }
    local modules = {}
    for name in pairs(package.preload) do
      if name ~= "tilewright.native.host" then
        modules[#modules + 1] = name:match("^tilewright%.native%.(.*)")
      end
    end
    assert.is_true(#modules > 10)
    for _, module in ipairs(modules) do
      for field in pairs(require("tilewright.native." .. module)) do
        assert(
          calls[module .. "." .. field] or harmless[module .. "." .. field],
          module .. "." .. field
        )
      end
    end
  end)

  it("is not fooled by a forged metatable", function()
    local file = io.tmpfile()
    local own = debug.getmetatable(file)
    debug.setmetatable(file, debug.getmetatable(geometry.shapes({})))
    assert.has_error(function()
      geometry.moments(file)
    end, "expected shapes")
    debug.setmetatable(file, own):close()
  end)

  it("keeps what a figure needs after its map is collected", function()
    local figure = tw.figure({ tw.draw.map(support.squares("ab")) })
    local before = figure:render("svg")
    collectgarbage()
    collectgarbage()
    assert.equal(before, figure:render("svg"))
  end)
end)

describe("the public API", function()
  local map = support.squares("ab")
  local tiles = tw.tiles.compact(map)

  it("offers the nearest name for a misspelt one", function()
    for code, meant in pairs({
      ["tw.arange"] = "arrange",
      ["tw.arrange.spacial"] = "spatial",
      ["tw.tiles.compact(map, { tiel = 'hex' })"] = "tile",
      ["tw.tiles.compact(map, { tile = 'hexagon' })"] = "hex",
      ["map:values('valeu')"] = "value",
      ["map:region(1).zoen"] = "zone",
      ["map:centriods()"] = "centroids",
      ["tw.arrange.hierarchy(map, tiles, { { by = 'zone', arange = 'data' } })"] = "arrange",
      ["tw.colour.sequential('value', { palette = 'blues' })"] = "blue",
      ["tw.figure({ titel = 'x' })"] = "title",
    }) do
      support.fails(
        load("return " .. code, code, "t", { tw = tw, map = map, tiles = tiles }),
        ('did you mean "%s"?'):format(meant)
      )
    end
  end)

  it("explains arguments of the wrong kind", function()
    for code, part in pairs({
      ["tw.arrange.spatial(tiles, map)"] = "must be a tw.Map",
      ["map.values('value')"] = "colon",
      ["map:values({ 1 })"] = "1 items",
      ["tw.arrange.data(map, tiles)"] = 'needs the option "value"',
      ["tw.arrange.hybrid(map, tiles, { value = 'value', slack = 0 / 0 })"] = "must be a number",
      ["tw.arrange.hybrid(map, tiles, { value = 'value', slack = -1 })"] = "at least 0",
      ["tw.arrange.data(map, tiles, { value = { false, false } })"] = "missing for every region",
      ["tw.arrange.spatial(map, tiles:select({ 1 }))"] = "cannot hold 2 regions",
      ["tw.layout(map, tiles, { 1, 1 })"] = "both have tile 1",
      ["map:filter(function() end)"] = "no region is left",
      ["tw.figure({ map })"] = "must be a tw.Layer",
      ["tw.draw.map(map, { fill = 'rouge' })"] = "must be a colour",
    }) do
      support.fails(load("return " .. code, code, "t", { tw = tw, map = map, tiles = tiles }), part)
    end
  end)
end)
