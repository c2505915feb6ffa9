-- Between two selections of areas: parts slide out of their parent as it fades, or back into it.
local check = require("tilewright.base.check")
local lists = require("tilewright.base.lists")

local blend = {}

---@param tree tw.AreaTree
---@param area tw.Area
---@param others table<integer, tw.Area>
---@return tw.Area? area itself or the one that holds it, among the others
local function holder(tree, area, others)
  local index = area.index
  while index > 0 and not others[index] do
    index = tree._nodes.parent[index]
  end
  return others[index]
end

---@param tree tw.AreaTree
---@param before tw.Area[]
---@param after tw.Area[]
---@param share number from 0 to 1
---@return (tw.Area|{ opacity: number })[]
function blend.areas(tree, before, after, share)
  local sets, blended = { {}, {} }, {}
  for side, list in ipairs({ before, after }) do
    for _, area in ipairs(list) do
      sets[side][area.index] = area
    end
  end
  for side, list in ipairs({ before, after }) do
    local present = side == 1 and 1 - share or share
    for _, area in ipairs(present > 0 and list or {}) do
      local other = holder(tree, area, sets[3 - side]) or area
      local stays = sets[3 - side][area.index] ~= nil
      if not (stays and side == 1 and share > 0) then
        local at = lists.move({ area }, other, other, present)[1]
        blended[#blended + 1] = check.merge(area, at, { opacity = stays and 1 or present })
      end
    end
  end
  return blended
end

---@param before tw.Scales
---@param after tw.Scales
---@param share number
---@return tw.Scales
function blend.scales(before, after, share)
  local blended = { common = after.common }
  for _, name in ipairs({ "low", "high", "average" }) do
    blended[name] = lists.fill(#after[name], function(k)
      local from, to = before[name][k], after[name][k]
      return from and to and from + (to - from) * share or to
    end)
  end
  blended.quiet = true
  return blended
end

return blend
