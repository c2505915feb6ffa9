-- Finds which points lie together.
local lists = require("tilewright.base.lists")

local clusters = {}

---Groups points that chains of short steps connect, roughly: by the cells of a coarse grid.
---@param points tw.Point[]
---@param reach number
---@return integer[][] groups
function clusters.within(points, reach)
  local origin, stride = points[1], lists.cell_key(1, 0)
  local function cell(value)
    return math.floor(math.max(math.min(value / reach * 2, 1e6), -1e6))
  end
  local cell_of = lists.fill(#points, function(i)
    return cell(points[i].x - origin.x) * stride + cell(points[i].y - origin.y)
  end)
  local label = {}
  for _, key in ipairs(cell_of) do
    label[key] = false
  end
  for i, key in ipairs(cell_of) do
    local queue = label[key] and {} or { key }
    for _, at in ipairs(queue) do
      for step = 0, 24 do
        local other = at + (step // 5 - 2) * stride + step % 5 - 2
        if label[other] == false and step ~= 0 and step ~= 4 and step ~= 20 and step ~= 24 then
          label[other], queue[#queue + 1] = i, other
        end
      end
    end
  end
  return (select(2, lists.group(lists.pick(label, cell_of))))
end

---The distance from the middle within which a share of the points lie.
---@param points tw.Point[]
---@param share? number four in five by default
---@return number
function clusters.radius(points, share)
  local middle = {}
  for _, name in ipairs({ "x", "y" }) do
    middle[name] = lists.quantile(lists.known(lists.field(points, name)), 0.5)
  end
  return lists.quantile(
    lists.known(lists.map(points, function(point)
      return lists.distance(point, middle)
    end)),
    share or 0.8
  )
end

return clusters
