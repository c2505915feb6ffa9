-- Steps that move the sites and the boundary together, as one elastic network (Wei et al.).
local check = require("tilewright.base.check")
local deform = require("tilewright.native.deform")
local geometry = require("tilewright.native.geometry")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

local relax = {}

---Links the sites and the boundary's vertices.
---@param draft tw.Draft
---@return tw.Draft
---@usage tw.steps.network(draft)
function relax.network(draft)
  check.value("tw.steps.network: the argument", draft, "tw.Draft")
  return lands.change(
    draft,
    { links = deform.network(draft.sites, draft.boundary, draft.neighbours), before = draft.sites }
  )
end

local site_links = setmetatable({}, { __mode = "k" })

---The network's links between two sites.
---@param draft tw.Draft with a network
---@return integer[]
function relax.site_links(draft)
  if not site_links[draft.links] then
    local links = {}
    for k = 2, #draft.links, 2 do
      if math.max(draft.links[k - 1], draft.links[k]) <= #draft.sites then
        table.move(draft.links, k - 1, k, #links + 1, links)
      end
    end
    site_links[draft.links] = links
  end
  return site_links[draft.links]
end

---The sites, and then the boundary's vertices.
---@param draft tw.Draft
---@return tw.Point[] nodes
---@return tw.Point[][] rings
function relax.nodes(draft)
  local nodes, rings =
    table.move(draft.sites, 1, #draft.sites, 1, {}), geometry.rings(draft.boundary, 1)
  for _, ring in ipairs(rings) do
    table.move(ring, 1, #ring, #nodes + 1, nodes)
  end
  return nodes, rings
end

---@param vectors tw.Point[]
---@return number
local function longest(vectors)
  local most = 0
  for i = 1, #vectors do
    local x, y = vectors[i].x, vectors[i].y
    most = x * x + y * y > most and x * x + y * y or most
  end
  return math.sqrt(most)
end

---@param where string
---@param draft tw.Draft
local function check_network(where, draft)
  if not check.value(where .. ": the first argument", draft, "tw.Draft").links then
    check.fail("%s: the draft has no network yet: call tw.steps.network first", where)
  end
end

local CAP = { "number", default = 0.5, min = 1e-6 }

---For each site, the way to one step from its linked sites. All shrink alike to keep within the cap.
---@param draft tw.Draft with a network
---@param options? { cap?: number } `cap` is in grid steps
---@return tw.Point[] forces
---@return number share of them that the cap has left
---@usage tw.steps.forces(tw.steps.network(draft))
function relax.forces(draft, options)
  check_network("tw.steps.forces", draft)
  local cap = check.options("tw.steps.forces", options, { cap = CAP }).cap
  local forces = deform.forces(draft.sites, draft.before, relax.site_links(draft))
  local share = math.min(1, cap / longest(forces))
  for _, force in ipairs(share < 1 and forces or {}) do
    force.x, force.y = share * force.x, share * force.y
  end
  return forces, share
end

---@class tw.Material
---@field alpha? number elasticity
---@field beta? number stiffness
---@field anchor? number how firmly the sites hold their places; less in a larger network

local MATERIAL = {
  alpha = { "number", default = 0.5, min = 1e-6, max = 1e6 },
  beta = { "number", default = 0.1, min = 0, max = 1e6 },
  anchor = { "number", min = 1e-6, max = 1e6 },
}

---With more nodes than this, an iterative solution is the faster one.
local MOST_EXACT = 2000

---@param draft tw.Draft
---@param forces tw.Point[]
---@param material tw.Material
---@return table task as the core takes it
local function bending(draft, forces, material)
  local task =
    check.merge(material, { links = draft.links, forces = forces, most_exact = MOST_EXACT })
  task.nodes, task.rings = relax.nodes(draft)
  -- The anchor limits how far one solution carries, and in a wider map it has further to go.
  task.anchor = task.anchor or math.min(0.3, 20 / #draft.sites)
  return task
end

---@param draft tw.Draft
---@param task table
---@param moves tw.Point[] which become the sites
---@return tw.Draft
---@return number largest move
local function bent(draft, task, moves)
  local largest, count = longest(moves), #draft.sites
  for i, node in ipairs(task.nodes) do
    local moved = i <= count and moves[i] or node
    moved.x, moved.y = node.x + moves[i].x, node.y + moves[i].y
  end
  return lands.change(
    draft,
    { sites = table.move(moves, 1, count, 1, {}), boundary = geometry.shapes({ task.rings }) }
  ),
    largest
end

---Solves the snake once, and moves every node.
---@param draft tw.Draft with a network
---@param forces tw.Point[] on the sites
---@param options? tw.Material
---@return tw.Draft
---@return number largest move
---@usage local net = tw.steps.network(draft) tw.steps.bend(net, (tw.steps.forces(net)))
function relax.bend(draft, forces, options)
  check_network("tw.steps.bend", draft)
  local task = bending(draft, forces, check.options("tw.steps.bend", options, MATERIAL))
  return bent(draft, task, deform.snake({ task })[1])
end

---@class tw.RelaxOptions: tw.Material
---@field cap? number the largest force, in grid steps
---@field iterations? integer the most
---@field tolerance? number the move at which the network is at rest

relax.RULES = check.merge(MATERIAL, {
  cap = CAP,
  iterations = { "integer", default = 30, min = 0 },
  tolerance = { "number", default = 0.02, min = 0 },
})

---As `relax`, for several drafts in parallel.
---@param drafts tw.Draft[]
---@param options? tw.RelaxOptions
---@return tw.Draft[]
function relax.all(drafts, options)
  options = check.options("tw.steps.relax", options, relax.RULES)
  local results, previous, moving = table.move(drafts, 1, #drafts, 1, {}), {}, lists.range(#drafts)
  for done = 0, options.iterations - 1 do
    local tasks = lists.map(moving, function(i)
      local forces, share = relax.forces(results[i], { cap = options.cap })
      -- Strong forces meet a stiffer snake, so that they move whole stretches and tear nothing.
      local firm = 1 + longest(forces) / options.cap
      local material =
        { alpha = options.alpha * firm, beta = options.beta * firm, anchor = options.anchor }
      return check.merge(bending(results[i], forces, material), { share = share })
    end)
    local solutions, still = deform.snake(tasks), {}
    for k, i in ipairs(moving) do
      local draft, largest = bent(results[i], tasks[k], solutions[k])
      -- Under the cap every step is about as long, so steps are compared as they would be without it.
      largest = largest / tasks[k].share
      if largest > (previous[i] or math.huge) then
        results[i] = lands.change(results[i], {}, { stop = "growth", iterations = done })
      elseif largest <= options.tolerance then
        results[i] = lands.change(draft, {}, { stop = "rest", iterations = done + 1 })
      else
        results[i], previous[i], still[#still + 1] = draft, largest, i
      end
    end
    moving = still
    if #moving == 0 then
      break
    end
  end
  local problem = ("the snake was still moving after %s, and this is the best that it had found"):format(
    text.count(options.iterations, "iteration")
  )
  for _, i in ipairs(moving) do
    results[i] = lands.change(
      results[i],
      { problem = problem },
      { stop = "limit", iterations = options.iterations }
    )
  end
  return results
end

---Bends the network until it is at rest, or moves more than it did before, or has had its
---iterations. `options.stop` of the result says which: "rest", "growth" or "limit".
---@param draft tw.Draft with a network
---@param options? tw.RelaxOptions
---@return tw.Draft
---@usage tw.steps.relax(tw.steps.network(draft), { iterations = 10 })
function relax.relax(draft, options)
  check_network("tw.steps.relax", draft)
  return relax.all({ draft }, options)[1]
end

return relax
