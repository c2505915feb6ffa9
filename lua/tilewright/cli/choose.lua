-- From the flags to tiles: which method, with which of its options.
local check = require("tilewright.util.check")
local errors = require("tilewright.cli.errors")
local flags = require("tilewright.cli.flags")
local read_pairs = require("tilewright.map.pairs")
local text = require("tilewright.util.text")
local tw = require("tilewright")

local choose = {}

---@param word string
---@return any[]
local function list_of(word)
  local values = {}
  for item in word:gmatch("[^, ]+") do
    values[#values + 1] = tonumber(item) or item
  end
  return values
end

---@param words string[]
---@return table<string, number>
local function weights_of(words)
  local weights = {}
  for _, item in ipairs(list_of(table.concat(words, ","))) do
    local name, weight = tostring(item):match("^(.-)=(.*)$")
    weights[name or ""] = tonumber(weight or "")
      or errors.wrong_usage(
        "--costs takes weights by name, as in adjacency=2,roughness=0, not %s",
        text.quote(item)
      )
  end
  return weights
end

---The options for the chosen method. A flag that it would ignore is wrong usage.
---@param args table
---@return table
local function options_of(args)
  local options = { tile = args.tile }
  for _, param in ipairs(flags.method) do
    local name = param[1]:gsub("%-", "_")
    local value, methods = rawget(args, name), flags.methods_of[param[1]]
    if value ~= nil and value ~= param.default and not (param.many and #value == 0) then
      if not (" " .. methods .. " "):find(" " .. args.method .. " ", 1, true) then
        errors.wrong_usage(
          "--%s is for --method %s, not %s",
          param[1],
          methods:gsub(" ", " or "),
          args.method
        )
      end
      options[name] = param.value == "LIST" and list_of(value) or value
    end
  end
  options.weights, options.costs, options.pick =
    options.costs and weights_of(options.costs), nil, nil
  if options.grid and not options.grid:lower():gsub("×", "x"):find("^0*[1-9]%d*x0*[1-9]%d*$") then
    errors.wrong_usage(
      "--grid must be columns x rows, as in 17x23, not %s",
      text.quote(options.grid)
    )
  end
  return options
end

---@param map tw.Map
---@param args table with flags.tiles
---@return tw.Tiles
---@return tw.Candidates? all that the method found, unless it is the compact grid
function choose.tiles(map, args)
  check.value("tw.command.tiles: the second argument", args, "table")
  local options = options_of(args)
  if args.method == "compact" then
    return tw.tiles.compact(map, options)
  end
  for _, pair in ipairs(options.cuts and read_pairs(options.cuts, map, { "cut", "keep" }) or {}) do
    options[pair[3]] = options[pair[3]] or {}
    table.insert(options[pair[3]], pair)
  end
  options.cuts = nil
  local candidates = tw.candidates[args.method](map, options)
  return candidates:layout(args.pick).tiles, candidates
end

return choose
