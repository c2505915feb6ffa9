-- tw.steps.layout: the layout of a map from drafts that are already assigned.
local check = require("tilewright.base.check")
local fit = require("tilewright.layouts.methods.fit")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local search = require("tilewright.layouts.methods.candidates")
local warp = require("tilewright.layouts.methods.warp")

---@param draft tw.Draft
---@return string the same for all drafts of one land mass
local function land_key(draft)
  return table.concat(lists.pick(draft.map.ids, draft.regions), "\0")
end

---The layout that assigned drafts give. Islands are placed around the largest land mass, and those
---without a draft get tiles that follow their outline.
---@param map tw.Map that the drafts came from
---@param drafts tw.Draft|tw.Draft[] at most one for each land mass
---@return tw.Layout
---@usage tw.steps.layout(map, found[1].drafts)
return function(map, drafts)
  local where = "tw.steps.layout"
  check.value(where .. ": the first argument", map, "tw.Map")
  check.value(where .. ": the second argument", drafts, "tw.Draft|table")
  drafts = check.kind(drafts) == "tw.Draft" and { drafts } or drafts
  lands.check_drafts(where, drafts, "placed", "tw.steps.assign or tw.steps.assign_parts")
  local known, given = lists.set(lists.map(lands.split(map), land_key)), {}
  local tiling = nil
  for i, draft in ipairs(drafts) do
    local key = land_key(draft)
    if not known[key] then
      check.fail("%s: draft %d is not of a land mass of this map", where, i)
    elseif given[key] then
      check.fail("%s: draft %d is the second of its land mass: give one for each", where, i)
    elseif draft.tiling and tiling and tostring(draft.tiling) ~= tostring(tiling) then
      check.fail("%s: draft %d has other tiles than the first: give all the same `tile`", where, i)
    end
    given[key], tiling = draft, tiling or draft.tiling
  end
  local found = search(map, function(land)
    if given[land_key(land)] then
      return { given[land_key(land)] }
    end
    return fit.assign(fit.fit(fit.shifts(warp(land)), { tile = tiling }))
  end, { tile = tiling })
  return found:layout()
end
