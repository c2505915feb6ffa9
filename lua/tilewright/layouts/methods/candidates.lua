-- Ranked candidates, and the search that every method makes them with.
local Candidate = require("tilewright.layouts.methods.candidate")
local base = require("tilewright.native.base")
local blunders = require("tilewright.model.layout.blunders")
local check = require("tilewright.base.check")
local declare = require("tilewright.base.options").declare
local declared = require("tilewright.model.measures")
local fill = require("tilewright.model.layout.fill")
local lands = require("tilewright.layouts.methods.lands")
local layouts = require("tilewright.model.layout")
local lists = require("tilewright.base.lists")
local measure = require("tilewright.model.layout.measure")
local points = require("tilewright.native.points")
local progress = require("tilewright.base.progress")
local ranking = require("tilewright.layouts.methods.ranking")
local relax = require("tilewright.layouts.snake.relax")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")
local tilings = require("tilewright.model.tiles.tiling")

---A list of candidates, the best first, of which no two have the same layout.
---@class tw.Candidates: { [integer]: tw.Candidate }
---@field map tw.Map
---@field tiling tw.Tiling
---@field tried integer how many there were with the repeats
---@field package _all table[]
---@field package _ranking tw.Ranking
---@field package _weighing tw.Ranking the last one by weights
local Candidates = check.class("tw.Candidates")

---@param measures table<string, number> of a candidate
---@return string? nil if the snake left no tangle
local function describe_tangles(measures)
  local faults = {}
  if (measures.crossings or 0) > 0 then
    table.insert(faults, text.count(measures.crossings, "self-intersection"))
  end
  if (measures.escaped or 0) > 0 then
    table.insert(faults, text.count(measures.escaped, "escaped centroid"))
  end
  return faults[1] and table.concat(faults, " and ")
end

---Its layout.
---@return tw.Layout
---@usage found[1]:layout()
function Candidate:layout()
  for _, draft in ipairs(self.drafts) do
    if draft.problem then
      report.note("%s", draft.problem)
    end
  end
  -- Most outlines cross themselves a few times, so that alone gets no note.
  if (self.measures.escaped or 0) > 0 then
    report.note(
      "the snake left %s, so some tiles may be out of place: --steps or candidate:panels() shows where",
      describe_tangles(self.measures)
    )
  end
  return layouts.from_centres(self._from.map, self._from.tiling, self._task.tiles, self._task.sites)
end

---Each region's share of one criterion's cost.
---@param criteria tw.Criterion[]
---@param name string
---@param each table<string, number[]> the measures of each region
---@return number[]
local function single_shares(criteria, name, each)
  each = check.merge(each, { fourier = each.shape })
  local divisible = lists.filter(criteria, function(criterion)
    return each[criterion.measure] ~= nil
  end)
  local names = lists.field(divisible, "name")
  local criterion =
    divisible[lists.index(names, name) or lists.index(lists.field(divisible, "measure"), name)]
  if not criterion then
    check.fail(
      "the regions have no share of a cost called %s: choose from %s",
      text.quote(name),
      table.concat(names, ", ")
    )
  end
  local costs = lists.map(each[criterion.measure], function(value)
    return math.max(0, ranking.cost(criterion, value))
  end)
  local total = lists.sum(costs)
  return lists.map(costs, function(cost)
    return total > 0 and cost / total or 0
  end)
end

---Each region's share of the score, or of a single cost. They add up to 1, unless that cost is 0.
---@param name? string of a cost, as among the weights of the ranking
---@return number[]
---@usage tw.colour.sequential(found[1]:shares("adjacency"))
function Candidate:shares(name)
  check.value("candidate:shares: the name of the cost", name, { "string" })
  local from, task = self._from, check.merge(self._task, { each = true })
  if not name and from._ranking ~= from._weighing then
    check.fail("candidate:shares: a cost has no share for each region: rank by weights instead")
  end
  local each = measure.many(from.map:without_exclaves():_ground(), from.tiling, { task })[1].each
  each = check.merge(each, blunders.count(from.map, from.tiling, task.tiles).each)
  if name then
    return single_shares(from._weighing.criteria, name, each)
  end
  local shares = lists.fill(from.map.count, 0)
  local criteria = {}
  for _, criterion in ipairs(from._ranking.criteria) do
    criteria[criterion.name] = criterion
  end
  for _, cost in ipairs(self.costs) do
    local criterion = criteria[cost.name]
    local own = lists.fill(#shares, function(region)
      return ranking.cost(criterion, (each[criterion.measure] or each.shape)[region]) + 1e-12
    end)
    local part = (self.score > 0 and cost.share / self.score or 1 / #self.costs) / lists.sum(own)
    for region, value in ipairs(own) do
      shares[region] = shares[region] + part * value
    end
  end
  return shares
end

function Candidate:__tostring()
  local costs = lists.fill(#self.costs, function(i)
    return ("%s %.3f"):format(self.costs[i].name, self.costs[i].value)
  end)
  local tangles = describe_tangles(self.measures)
  if tangles then
    table.insert(costs, "(" .. tangles .. ")")
  end
  return ("%2d  score %.3f  %s"):format(self.rank, self.score, table.concat(costs, "  "))
end

---Blunders and fill are measured only once a ranking weighs them.
---@param list tw.Candidates
---@param name string of a measure
local function measure_late(list, name)
  for _, found in ipairs(list._all) do
    if name == "fill" then
      found.measures.fill = fill(list.tiling, found._task.tiles)
    elseif not found.measures[name] and declared.find(name).counted then
      local counts = blunders.count(list.map, list.tiling, found._task.tiles)
      counts.each = nil
      found.measures = check.merge(found.measures, counts)
    end
  end
end

---@param fields table
---@return tw.Candidates
local function ranked(fields)
  local list, all, seen = setmetatable(fields, Candidates), fields._all, {}
  for _, criterion in ipairs(list._ranking.criteria) do
    if criterion.weight > 0 then
      measure_late(list, criterion.measure)
    end
  end
  local scores = ranking.score(list._ranking, lists.field(all, "measures"))
  for _, i in ipairs(lists.order(lists.field(scores, "score"))) do
    if not seen[all[i]._fingerprint] then
      seen[all[i]._fingerprint] = true
      list[#list + 1] =
        setmetatable(check.merge(all[i], scores[i], { rank = #list + 1, _from = list }), Candidate)
    end
  end
  return list
end

---The candidates with the value of each of a cost's parts among their measures.
---@param list tw.Candidates
---@param cost tw.Cost
---@return table[] all
---@return tw.Ranking
local function costed(list, cost)
  local all = lists.map(list._all, function(found)
    return check.merge(found, { measures = check.merge(found.measures) })
  end)
  local each = lists.map(all, function(found)
    return layouts.from_centres(list.map, list.tiling, found._task.tiles, found._task.sites)
  end)
  local criteria = {}
  for i, part in ipairs(cost:_parts()) do
    criteria[i] = { name = part.name, measure = "cost " .. part.name, weight = 1 }
    for k, value in ipairs(part.cost:_of_each(each)) do
      all[k].measures[criteria[i].measure] = value
    end
  end
  return all, { how = "sum", criteria = criteria }
end

---The same candidates in the order of other weights, or of any cost. Nothing is laid out again.
---@param weights table<string, number>|tw.Cost those that change, or the cost that is the score
---@return tw.Candidates
---@usage found:rank({ rough = 3 }):rank(tw.cost.geography() - tw.cost.correlation("high")):layout()
function Candidates:rank(weights)
  local all, weighing = self._all, self._weighing
  local by
  if check.kind(weights) == "tw.Cost" then
    all, by = costed(self, weights)
  else
    by = ranking.weigh(weighing, weights)
    weighing = by
  end
  return ranked({
    map = self.map,
    tiling = self.tiling,
    tried = self.tried,
    _all = all,
    _ranking = by,
    _weighing = weighing,
  })
end

---The candidate of that rank.
---@param rank? integer 1 by default
---@return tw.Candidate
---@usage found:pick(2).costs
function Candidates:pick(rank)
  rank = check.value("candidates:pick: the rank", rank, { "integer", default = 1, min = 1 })
  return self[rank]
    or check.fail(
      "there is no candidate %d: this map has %s",
      rank,
      text.count(#self, "distinct layout")
    )
end

---The layout of that rank.
---@param rank? integer 1 by default
---@return tw.Layout
---@usage found:layout(2)
function Candidates:layout(rank)
  return self:pick(rank):layout()
end

function Candidates:__tostring()
  return ("%s of %s"):format(
    text.count(#self, "distinct layout"),
    text.count(self.tried, "candidate")
  )
end

---The sites, moved to the middle of their tiles.
---@param draft tw.Draft
---@return tw.Point[]
local function centred_sites(draft)
  return lists.move(draft.sites, lists.mean(draft.sites), lists.mean(draft.placed), 1)
end

---@param draft tw.Draft
---@return integer[]
local function links_of(draft)
  return draft.links and relax.site_links(draft) or draft.neighbours
end

---@param draft tw.Draft
---@return table task as the measures take it
local function task_of(draft)
  return { tiles = draft.placed, sites = centred_sites(draft), links = links_of(draft) }
end

---The best of an island's drafts, judged as a map of its own.
---@param map tw.Map
---@param drafts tw.Draft[]
---@param tiling tw.Tiling
---@param by tw.Ranking
---@return tw.Draft
local function best_of(map, drafts, tiling, by)
  local land, sea = drafts[1].land, {}
  for _, region in ipairs(land.regions) do
    table.move(map:_ground().sea, 24 * region - 23, 24 * region, #sea + 1, sea)
  end
  local ground =
    { centroids = land.sites, neighbours = land.neighbours, outline = land.boundary, sea = sea }
  local measured = measure.many(ground, tiling, lists.map(drafts, task_of))
  for i, draft in ipairs(drafts) do
    measured[i].lost = draft.lost or 0
  end
  local scores = ranking.score(by, measured)
  return drafts[lists.order(lists.field(scores, "score"))[1]]
end

---The links of all the lands, between positions in the map.
---@param drafts tw.Draft[]
---@param count integer of regions
---@return integer[]
local function joined_links(drafts, count)
  local all = {}
  for _, draft in ipairs(drafts) do
    local links = lists.pick(draft.regions, links_of(draft))
    table.move(links, 1, #links, #all + 1, all)
  end
  return base.pairs_among(count, all)
end

---Each choice of drafts as one layout of the map.
---@param choices tw.Draft[][] which differ only in their first land
---@param count integer of regions
---@return table[] tasks
local function joined(choices, count)
  local regions, links = lists.map(lists.field(choices[1], "regions"), base.pack), {}
  return lists.map(choices, function(drafts)
    local network = drafts[1].links or drafts[1].neighbours
    links[network] = links[network] or joined_links(drafts, count)
    return {
      tiles = points.scatter(lists.field(drafts, "placed"), regions, count),
      sites = points.scatter(lists.map(drafts, centred_sites), regions, count),
      links = links[network],
    }
  end)
end

---@param make fun(land: tw.Draft): tw.Draft[]
---@param land tw.Draft
---@return tw.Draft[]
local function drafts_of(make, land)
  if #land.regions == 1 then
    local origin = { { x = 0, y = 0 } }
    return { lands.change(land, { sites = origin, tiles = origin, placed = origin }) }
  end
  local drafts = check.value("what the method returns", make(land), "table")
  for i = 1, math.max(#drafts, 1) do
    if not check.value("each draft that the method returns", drafts[i], "tw.Draft").placed then
      check.fail("the method must return assigned drafts: call tw.steps.assign last")
    elseif
      drafts[i].regions ~= land.regions
      and table.concat(drafts[i].regions, " ") ~= table.concat(land.regions, " ")
    then
      check.fail("the method must return drafts of the land mass that it was given")
    end
  end
  return drafts
end

---@class tw.SearchOptions
local RULES = declare("tw.SearchOptions", {

  { "tile", like = tilings.rule, lua = "tw.TileOption", help = "the shape of the tiles" },
  {
    "ranking",
    default = "centroid",
    choices = check.keys(ranking.NAMED),
    help = "the method whose criteria to use",
  },
  { "weights", type = "weights", help = "of those criteria" },
})

---Lays out each land mass with a method. There is a candidate for each draft of the largest, and
---all have the best draft of each island.
---@param map tw.Map
---@param make fun(land: tw.Draft): tw.Draft[] assigned drafts of one land mass
---@param options? tw.SearchOptions
---@return tw.Candidates
---@usage tw.steps.search(map, function(land) return tw.steps.assign(tw.steps.fit(tw.steps.shifts(land))) end)
return function(map, make, options)
  check.value("tw.steps.search: the first argument", map, "tw.Map")
  check.value("tw.steps.search: the second argument", make, "function")
  options = check.options("tw.steps.search", options, RULES)
  local tiling, by =
    tilings.named(options.tile), ranking.weigh(ranking.NAMED[options.ranking], options.weights)
  local task <close> = progress.start("Trying layouts", 1.3 * map.count)
  task:step(0.15 * map.count)
  local masses, islands = lands.split(map), {}
  for i = 2, #masses do
    task:step(#masses[i].regions)
    local drafts = drafts_of(make, masses[i])
    islands[i] = #drafts == 1 and drafts[1] or best_of(map:without_exclaves(), drafts, tiling, by)
  end
  task:step(#masses[1].regions)
  local choices = lands.place(
    lists.map(drafts_of(make, masses[1]), function(draft)
      return table.move(islands, 2, #masses, 2, { draft })
    end),
    tiling
  )
  task:step(0.15 * map.count)
  local tasks = joined(choices, map.count)
  local measured = measure.many(map:without_exclaves():_ground(), tiling, tasks)
  local all = lists.fill(#tasks, function(i)
    local drafts = choices[i]
    measured[i].lost = drafts[1].lost or 0
    for _, draft in ipairs(drafts) do
      if draft.crossings then
        measured[i].crossings = (measured[i].crossings or 0) + draft.crossings
        measured[i].escaped = (measured[i].escaped or 0) + draft.escaped
      end
    end
    return {
      drafts = drafts,
      options = drafts[1].options,
      measures = measured[i],
      _task = tasks[i],
      _fingerprint = points.fingerprint(tasks[i].tiles),
    }
  end)
  return ranked({
    map = map,
    tiling = tiling,
    tried = #all,
    _all = all,
    _ranking = by,
    _weighing = by,
  })
end
