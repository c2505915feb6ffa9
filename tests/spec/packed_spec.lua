-- Lists whose points stay in C: a script must not be able to tell them from plain ones.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local points = require("tilewright.native.points")
local support = require("support.init")
local tw = require("tilewright")

local ZERO = { x = 0, y = 0 }

local function plain()
  return { { x = 3, y = 0.5 }, { x = -1, y = 2 }, { x = 1, y = -1 } }
end

local function packed()
  return points.join({ plain() })
end

local function is_packed(list)
  return #list > 0 and rawlen(list) == 0
end

describe("the steps of a method", function()
  local steps, map = tw.steps, support.scatter(60, 3)

  for _, name in ipairs({ "centroid", "snake", "coherent" }) do
    it("copy no draft's points into tables: " .. name, function()
      for _, candidate in ipairs(tw.candidates[name](map, { limit = 6 })) do
        local draft = candidate.drafts[1]
        assert.is_true(
          is_packed(draft.sites) and is_packed(draft.tiles) and is_packed(draft.placed)
        )
      end
    end)
  end

  it("follow a script that changes the lists which it was handed", function()
    local network = steps.network(steps.lands(map)[1])
    local forces = steps.forces(network)
    for _, force in ipairs(forces) do
      force.x, force.y = 0, 0
    end
    assert.equal(0, select(2, steps.bend(network, forces)))

    local fitted = steps.fit({ network })[1]
    table.sort(fitted.tiles, function(a, b)
      return a.x > b.x
    end)
    for i, site in ipairs(fitted.sites) do
      site.x, site.y = fitted.tiles[i].x, fitted.tiles[i].y
    end
    assert.equal(tw.json(fitted.tiles), tw.json(steps.assign({ fitted })[1].placed))
  end)

  it("relax networks that take turns as they do each alone", function()
    local relax = require("tilewright.layouts.snake.relax")
    local networks = lists.fill(3, function(draw)
      return steps.network(steps.noise(steps.lands(map)[1], 0.2, { draw = draw }))
    end)
    local threads = tw.configure().threads
    tw.configure({ threads = 2 })
    local together = relax.all(networks, { iterations = 9 })
    tw.configure({ threads = threads })
    for i, network in ipairs(networks) do
      local alone = steps.relax(network, { iterations = 9 })
      assert.same(alone.options, together[i].options)
      assert.equal(tw.json(alone.sites), tw.json(together[i].sites))
    end
  end)
end)

describe("a packed list", function()
  local USES = {
    index = function(list)
      return { list[2], list[0], list[4], list[1.5], list[1] == list[1], type(list), #list }
    end,
    ipairs = function(list)
      return lists.field(list, "y")
    end,
    pairs = function(list)
      local copy = {}
      for key, item in pairs(list) do
        copy[key] = item
      end
      return copy
    end,
    unpack = function(list)
      return { table.unpack(list) }
    end,
    move = function(list)
      return table.move(list, 2, 3, 1, {})
    end,
    json = function(list)
      list.name = "with a field"
      return tw.json(list)
    end,
    sort = function(list)
      table.sort(list, function(a, b)
        return a.x < b.x
      end)
    end,
    append = function(list)
      list[#list + 1] = { x = 9, y = 9 }
    end,
    remove = function(list)
      return table.remove(list, 1)
    end,
    ["change a point"] = function(list)
      list[2].x = 7
    end,
    assign = function(list)
      return tw.assign(list, plain())
    end,
    shapes = function(list)
      return { geometry.moments(geometry.shapes({ { list } })) }
    end,
    draw = function(list)
      local path = { kind = "path", lines = { list }, fill = "#ff0000" }
      local render = require("tilewright.native.render").render
      return render({ width = 4, height = 4, font = "serif", path }, "svg", 1)
    end,
  }
  for name, use in pairs(USES) do
    it("is like a plain one, to Lua and then to C: " .. name, function()
      local ours, theirs = packed(), plain()
      assert.same({ use(theirs) }, { use(ours) })
      assert.same(
        lists.move(theirs, ZERO, ZERO, 2),
        { table.unpack(lists.move(ours, ZERO, ZERO, 2)) }
      )
    end)
  end

  it("stays in C while it is counted, labelled, measured and moved", function()
    local list = packed()
    list.name = "three"
    assert.same({ 3, "three" }, { #list, list.name, list.other })
    assert.same({ x = 1, y = 0.5 }, lists.mean(list))
    assert.same({ left = -1, bottom = -1, right = 3, top = 2 }, lists.bounds(list))
    assert.same({ x = math.sqrt(8 / 3), y = math.sqrt(1.5) }, select(2, lists.spread(list)))
    assert.equal(math.sqrt(9.25), points.longest(list))
    local moved = lists.move(list, { x = 1, y = 0 }, { x = 0, y = 1 }, 2, -1)
    assert.is_true(is_packed(list) and is_packed(moved))
    assert.same({ x = 4, y = 0.5 }, moved[1])
    assert.same({ x = -2.5, y = 0.5 }, points.between(list, moved, 0.5)[2])
    assert.same({ x = 1, y = -1 }, points.pick(list, { 3, 3 })[2])
  end)

  it("is checked on its way into the core", function()
    support.fails(function()
      tw.assign(lists.move(packed(), ZERO, ZERO, 1e300), plain())
    end, "within 1e15")
  end)

  it("is not forged with another userdata", function()
    local list = packed()
    getmetatable(list)[1] = geometry.shapes({ { plain() } })
    assert.same({ 0, 0 }, { #list, points.longest(list) })
  end)
end)
