-- Steps that move the sites and the boundary together, as one elastic network (Wei et al.).
local base = require("tilewright.native.base")
local check = require("tilewright.base.check")
local declared = require("tilewright.layouts.snake.options")
local deform = require("tilewright.native.deform")
local geometry = require("tilewright.native.geometry")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local points = require("tilewright.native.points")
local text = require("tilewright.base.text")

local relax = {}

---As `network`, for several drafts in parallel.
---@param drafts tw.Draft[]
---@return tw.Draft[]
function relax.networks(drafts)
  local links = deform.network(drafts)
  return lists.fill(#drafts, function(i)
    return lands.change(drafts[i], { links = links[i], before = drafts[i].sites })
  end)
end

---Links the sites and the boundary's vertices.
---@param draft tw.Draft
---@return tw.Draft
---@usage tw.steps.network(draft)
function relax.network(draft)
  check.value("tw.steps.network: the argument", draft, "tw.Draft")
  return relax.networks({ draft })[1]
end

---The network's links between two sites.
---@param draft tw.Draft with a network
---@return integer[]
function relax.site_links(draft)
  return base.pairs_among(#draft.sites, draft.links)
end

---The sites, and then the boundary's vertices.
---@param draft tw.Draft
---@return tw.Point[] nodes
function relax.nodes(draft)
  return points.join({ draft.sites, points.join(geometry.rings(draft.boundary, 1)) })
end

---@param where string
---@param draft tw.Draft
local function check_network(where, draft)
  if not check.value(where .. ": the first argument", draft, "tw.Draft").links then
    check.fail("%s: the draft has no network yet: call tw.steps.network first", where)
  end
end

local ZERO = { x = 0, y = 0 }

---The forces of several drafts, found in parallel.
---@param drafts tw.Draft[]
---@param cap number
---@return { forces: tw.Point[], share: number }[]
local function capped_forces(drafts, cap)
  local tasks = lists.map(drafts, function(draft)
    return { sites = draft.sites, original = draft.before, links = relax.site_links(draft) }
  end)
  return lists.map(deform.forces(tasks), function(forces)
    local share = math.min(1, cap / points.longest(forces))
    return { forces = lists.move(forces, ZERO, ZERO, share), share = share }
  end)
end

---For each site, the way to one step from its linked sites. All shrink alike to keep within the cap.
---@param draft tw.Draft with a network
---@param options? { cap?: number } `cap` is in grid steps
---@return tw.Point[] forces
---@return number share of them that the cap has left
---@usage tw.steps.forces(tw.steps.network(draft))
function relax.forces(draft, options)
  check_network("tw.steps.forces", draft)
  local cap = check.options("tw.steps.forces", options, { cap = declared.relax.cap }).cap
  local capped = capped_forces({ draft }, cap)[1]
  return capped.forces, capped.share
end

---With more nodes than this, an iterative solution is the faster one.
local MOST_EXACT = 2000

---@param draft tw.Draft
---@param forces tw.Point[]
---@param material tw.Material
---@return table task as the core takes it
local function bending(draft, forces, material)
  local task =
    check.merge(material, { links = draft.links, forces = forces, most_exact = MOST_EXACT })
  task.sites, task.boundary = draft.sites, draft.boundary
  -- The anchor limits how far one solution carries, and in a wider map it has further to go.
  task.anchor = task.anchor or math.min(0.3, 20 / #draft.sites)
  return task
end

---@param draft tw.Draft
---@param solution { sites: tw.Point[], boundary: tw.Shapes, largest: number }
---@return tw.Draft
---@return number largest move
local function bent(draft, solution)
  local changes = { sites = solution.sites, boundary = solution.boundary }
  return lands.change(draft, changes), solution.largest
end

---How often the boundary crosses itself, and how many sites have escaped from it, after any step.
---@param draft tw.Draft
---@return { crossings: integer, escaped: integer }
---@usage tw.steps.tangles(tw.steps.drag(tw.steps.equalise(draft))).crossings
function relax.tangles(draft)
  check.value("tw.steps.tangles: the argument", draft, "tw.Draft")
  local crossings, escaped = deform.tangles(draft.boundary, draft.sites)
  return { crossings = crossings, escaped = escaped }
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
  local task = bending(draft, forces, check.options("tw.steps.bend", options, declared.material))
  local moved, largest = bent(draft, deform.snake({ task })[1])
  return lands.change(moved, relax.tangles(moved)), largest
end

---Bends each draft once, in parallel.
---@param drafts tw.Draft[]
---@param options tw.RelaxOptions
---@return { sites: tw.Point[], boundary: tw.Shapes, largest: number }[]
local function solve_all(drafts, options)
  local pulls = capped_forces(drafts, options.cap)
  local solutions = deform.snake(lists.fill(#drafts, function(i)
    -- Strong forces meet a stiffer snake, so that they move whole stretches and tear nothing.
    local firm = 1 + points.longest(pulls[i].forces) / options.cap
    local material =
      { alpha = options.alpha * firm, beta = options.beta * firm, anchor = options.anchor }
    return bending(drafts[i], pulls[i].forces, material)
  end))
  for i, solution in ipairs(solutions) do
    -- Under the cap every step is about as long, so steps are compared as they would be without it.
    solution.largest = solution.largest / pulls[i].share
  end
  return solutions
end

---Takes from the front of a queue as many as leave no thread idle: three networks on two threads
---take turns, two at a time.
---@param queue integer[]
---@return integer[] taken
---@return integer[] rest
local function next_turn(queue)
  local threads = base.threads()
  local count = #queue < threads and #queue or #queue - #queue % threads
  return table.move(queue, 1, count, 1, {}), table.move(queue, count + 1, #queue, 1, {})
end

---As `relax`, for several drafts in parallel.
---@param drafts tw.Draft[]
---@param options? tw.RelaxOptions
---@return tw.Draft[]
function relax.all(drafts, options)
  options = check.options("tw.steps.relax", options, declared.relax)
  local results, previous = table.move(drafts, 1, #drafts, 1, {}), {}
  local done, stopped = lists.fill(#drafts, 0), {}
  local function is_moving(i)
    return not stopped[i] and done[i] < options.iterations
  end
  local queue = lists.filter(lists.range(#drafts), is_moving)
  while #queue > 0 do
    local turn, waiting = next_turn(queue)
    local solutions = solve_all(lists.pick(results, turn), options)
    for k, i in ipairs(turn) do
      local draft, largest = bent(results[i], solutions[k])
      if largest > (previous[i] or math.huge) then
        stopped[i] = "growth"
      else
        results[i], previous[i], done[i] = draft, largest, done[i] + 1
        if largest <= options.tolerance then
          stopped[i] = "rest"
        end
      end
      waiting[#waiting + 1] = i
    end
    queue = lists.filter(waiting, is_moving)
  end
  local problem = ("the snake was still moving after %s, and this is the best that it had found"):format(
    text.count(options.iterations, "iteration")
  )
  return lists.fill(#drafts, function(i)
    local changes = relax.tangles(results[i]) --[[@as table]]
    if not stopped[i] then
      changes.problem = problem
    end
    return lands.change(results[i], changes, { stop = stopped[i] or "limit", iterations = done[i] })
  end)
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
