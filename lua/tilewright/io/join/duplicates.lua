-- Makes one row of a table's rows that share a key.
local aggregate = require("tilewright.model.aggregate")
local arrays = require("tilewright.base.arrays")
local column = require("tilewright.model.column")
local lists = require("tilewright.base.lists")

local duplicates = {}

---Columns of text, and those in `kept`, take the first row's cell.
---@param columns tw.Column[]
---@param members integer[][] rows
---@param how string
---@param kept table<tw.Column, boolean>
---@return tw.Column[]
function duplicates.combine(columns, members, how, kept)
  local chosen = arrays.map(members, function(rows)
    return rows[how == "last" and #rows or 1]
  end)
  local picks = how == "first" or how == "last"
  return lists.map(columns, function(own)
    local combined = column.select(own, chosen)
    if picks or kept[own] or not column.is_numeric(own) and column.is_category(own) then
      return combined
    end
    local values = column.packed_numbers(own)
    local folded = column.new(
      own.name,
      arrays.map(members, function(rows)
        local known = lists.known(lists.pick(values, rows))
        return known[1] and aggregate.fold(known, how) or ""
      end),
      combined.place
    )
    folded.aliases = own.aliases
    return folded
  end)
end

return duplicates
