-- A record of how one level of a hierarchy placed its zones.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")
local text = require("tilewright.base.text")

---@class tw.PlacedZone
---@field name string with the names of the zones around it
---@field key string without them
---@field parent integer numbers the zones that were divided
---@field regions integer[]
---@field place tw.Point
---@field outline? tw.Point[] of its coarse tile

---How one level of a hierarchy placed its zones. Points are in the units of the tiles.
---@class tw.ZoneStep
---@field by tw.Source the level's zones
---@field zones tw.PlacedZone[]
---@field fitted tw.Point[] each region, at its zone's place
---@field sites tw.Point[] the same, shrunk by lambda
---@field lambda number the least that was used: the default depends on the zone that is divided
---@field layout tw.Layout gives each zone its tiles, within which the regions are not yet arranged
local ZoneStep = check.class("tw.ZoneStep")

function ZoneStep:__tostring()
  return ("%s, shrunk by %.2g"):format(text.count(#self.zones, "zone"), self.lambda)
end

---@param level tw.Level
---@param parents tw.Zone[]
---@param gatherings tw.Gathering[] of each parent
---@param layout tw.Layout
---@return tw.ZoneStep
local function create(level, parents, gatherings, layout)
  local step = { by = level.by, zones = {}, fitted = {}, sites = {}, lambda = 1, layout = layout }
  for p, parent in ipairs(parents) do
    local gathering = gatherings[p]
    step.lambda = math.min(step.lambda, gathering.lambda)
    for k, region in ipairs(parent.regions) do
      step.fitted[region], step.sites[region] = gathering.fitted[k], gathering.sites[k]
    end
    for i, child in ipairs(parent.children) do
      step.zones[#step.zones + 1] = {
        name = child.name,
        parent = p,
        key = child.key,
        regions = lists.pick(parent.regions, gathering.members[i]),
        place = gathering.places[i],
        outline = gathering.outlines and gathering.outlines[i],
      }
    end
  end
  return setmetatable(step, ZoneStep)
end
rawset(ZoneStep, "create", create)

return ZoneStep
