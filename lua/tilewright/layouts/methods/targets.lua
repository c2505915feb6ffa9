-- Where each region belongs once a map's land masses are put together.
local geometry = require("tilewright.native.geometry")
local lists = require("tilewright.base.lists")
local surroundings = require("tilewright.model.map.surroundings")
local warp = require("tilewright.model.map.warp")

---The least density of the sea in the warp, as a share of the land's.
local SEA = 0.5

---The widest water that is left between a group of masses and the rest, in tiles between centres.
local FURTHEST = 2.5

---The shortest links that join all the masses (Kruskal).
---@param links integer[] { a1, b1, a2, b2, ... }, between regions
---@param centres tw.Point[]
---@param mass_of integer[]
---@return table<integer, { from: integer, to: integer }[]> links that leave each mass
local function spanning_tree(links, centres, mass_of)
  local lengths = lists.fill(#links // 2, function(i)
    return lists.distance(centres[links[2 * i - 1]], centres[links[2 * i]])
  end)
  local parent, leaving = lists.range(#mass_of), {}
  local function root(mass)
    while parent[mass] ~= mass do
      parent[mass] = parent[parent[mass]]
      mass = parent[mass]
    end
    return mass
  end
  local function add(from, to)
    leaving[mass_of[from]] = leaving[mass_of[from]] or {}
    table.insert(leaving[mass_of[from]], { from = from, to = to })
  end
  for _, i in ipairs(lists.order(lengths)) do
    local a, b = links[2 * i - 1], links[2 * i]
    local root_a, root_b = root(mass_of[a]), root(mass_of[b])
    if root_a ~= root_b then
      parent[root_a] = root_b
      add(a, b)
      add(b, a)
    end
  end
  return leaving
end

---Each region's centre in the warp of land and sea, in which a region has an area of 1. Whatever
---lies beyond wide water is drawn near as a whole.
---@param home tw.Map without exclaves
---@param anchors integer[] { a1, b1, a2, b2, ... }: pairs of regions that join all the masses
---@return tw.Point[]
return function(home, anchors)
  local known = home:with_insets()
  local nothing = geometry.select(known:_for_layout():shapes(), {})
  local centres = warp(known, { sea = SEA, shapes = nothing }).centres
  local mass_of, crossings = surroundings.masses(home), surroundings.of(home).crossings
  local links = table.move(crossings, 1, #crossings, 1, {})
  local leaving =
    spanning_tree(table.move(anchors, 1, #anchors, #links + 1, links), centres, mass_of)
  local shifts, reached = { { x = 0, y = 0 } }, { 1 }
  for _, mass in ipairs(reached) do
    for _, link in ipairs(leaving[mass]) do
      local from, to, beyond = centres[link.from], centres[link.to], mass_of[link.to]
      if not shifts[beyond] then
        local excess = 1 - FURTHEST / math.max(lists.distance(from, to), FURTHEST)
        shifts[beyond] = {
          x = shifts[mass].x + excess * (from.x - to.x),
          y = shifts[mass].y + excess * (from.y - to.y),
        }
        table.insert(reached, beyond)
      end
    end
  end
  return lists.fill(home.count, function(region)
    local centre, shift = centres[region], shifts[mass_of[region]]
    return { x = centre.x + shift.x, y = centre.y + shift.y }
  end)
end
