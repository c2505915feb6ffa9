-- Steps that move the sites and the boundary together, as one elastic network (Wei et al.).
local check = require("tilewright.util.check")
local deform = require("tilewright.core.deform")
local geometry = require("tilewright.core.geometry")
local lands = require("tilewright.methods.lands")
local lists = require("tilewright.util.lists")
local text = require("tilewright.util.text")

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

---The network's links between two sites.
---@param draft tw.Draft
---@return integer[]
function relax.site_links(draft)
  local links = {}
  for k = 2, #(draft.links or {}), 2 do
    if math.max(draft.links[k - 1], draft.links[k]) <= #draft.sites then
      table.move(draft.links, k - 1, k, #links + 1, links)
    end
  end
  return links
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
  for _, vector in ipairs(vectors) do
    most = math.max(most, vector.x ^ 2 + vector.y ^ 2)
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
  local forces = deform.forces(draft.sites, draft.before, relax.site_links(draft), false)
  local share, zero = math.min(1, cap / longest(forces)), { x = 0, y = 0 }
  return lists.move(forces, zero, zero, share), share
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

---Solves the snake once, and moves every node.
---@param draft tw.Draft with a network
---@param forces tw.Point[] on the sites
---@param options? tw.Material
---@return tw.Draft
---@return number largest move
---@usage local net = tw.steps.network(draft) tw.steps.bend(net, (tw.steps.forces(net)))
function relax.bend(draft, forces, options)
  check_network("tw.steps.bend", draft)
  local nodes, rings = relax.nodes(draft)
  options = check.options("tw.steps.bend", options, MATERIAL)
  -- The anchor limits how far one solution carries, and in a wider map it has further to go.
  options.anchor = options.anchor or math.min(0.3, 20 / #draft.sites)
  local moves = deform.snake(nodes, draft.links, forces, options)
  local sites = {}
  for i, node in ipairs(nodes) do
    local moved = i <= #draft.sites and {} or node
    moved.x, moved.y = node.x + moves[i].x, node.y + moves[i].y
    sites[i] = i <= #draft.sites and moved or nil
  end
  return lands.change(draft, { sites = sites, boundary = geometry.shapes({ rings }) }),
    longest(moves)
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

---Bends the network until it is at rest, or moves more than it did before, or has had its
---iterations. `options.stop` of the result says which: "rest", "growth" or "limit".
---@param draft tw.Draft with a network
---@param options? tw.RelaxOptions
---@return tw.Draft
---@usage tw.steps.relax(tw.steps.network(draft), { iterations = 10 })
function relax.relax(draft, options)
  check_network("tw.steps.relax", draft)
  options = check.options("tw.steps.relax", options, relax.RULES)
  local previous = math.huge
  for done = 0, options.iterations - 1 do
    local forces, share = relax.forces(draft, { cap = options.cap })
    -- Strong forces meet a stiffer snake, so that they move whole stretches and tear nothing.
    local firm = 1 + longest(forces) / options.cap
    local material =
      { alpha = options.alpha * firm, beta = options.beta * firm, anchor = options.anchor }
    local bent, largest = relax.bend(draft, forces, material)
    -- Under the cap every step is about as long, so steps are compared as they would be without it.
    largest = largest / share
    if largest > previous then
      return lands.change(draft, {}, { stop = "growth", iterations = done })
    elseif largest <= options.tolerance then
      return lands.change(bent, {}, { stop = "rest", iterations = done + 1 })
    end
    draft, previous = bent, largest
  end
  local problem = ("the snake was still moving after %s, and this is the best that it had found"):format(
    text.count(options.iterations, "iteration")
  )
  return lands.change(
    draft,
    { problem = problem },
    { stop = "limit", iterations = options.iterations }
  )
end

return relax
