-- What GeoJSON and TopoJSON write alike.
local lists = require("tilewright.base.lists")
local serialise = require("tilewright.base.serialise")
local text = require("tilewright.base.text")

local json = {}

---@param point tw.Point
---@return string
function json.position(point)
  return "[" .. text.exact(point.x) .. "," .. text.exact(point.y) .. "]"
end

---@param items string[] in JSON
---@return string
function json.list(items)
  return "[" .. table.concat(items, ",") .. "]"
end

---The members of a geometry: its type, and its one part or the list of them.
---@param kind "Point"|"Polygon"
---@param member "coordinates"|"arcs"
---@param parts string[] in JSON
---@return string
function json.geometry(kind, member, parts)
  if #parts == 1 then
    return ('"type":"%s","%s":%s'):format(kind, member, parts[1])
  end
  return ('"type":"Multi%s","%s":%s'):format(kind, member, json.list(parts))
end

---Writes records with their fields in order, and with null for those that are missing.
---@param names string[]
---@return fun(record: table<string, string|number>): string
function json.record_writer(names)
  local keys = lists.map(names, serialise.json)
  return function(record)
    local members = {}
    for i, name in ipairs(names) do
      members[i] = keys[i] .. ":" .. serialise.json(record[name])
    end
    return "{" .. table.concat(members, ",") .. "}"
  end
end

---The member that names any system but longitude and latitude, as GeoJSON of 2008 has it.
---@param system tw.SavedSystem
---@return string member with its comma, or nothing
function json.crs(system)
  if system.degrees then
    return ""
  end
  return ('"crs":{"type":"name","properties":{"name":%s}},'):format(
    serialise.json(system.definition)
  )
end

return json
