-- tilewright inspect: what a map or a table holds, before anything is drawn.
local tw = require("tilewright")

local args = tw.params({
  about = "Tells what a map or a table holds: its format, encoding and coordinates, its columns, which "
    .. "could be the key, and for a map its repairs, land masses and regions without neighbours.",
  { "file", type = "file", positional = true, required = true, help = "a map or a table" },
  tw.command.flags.reading,
  { "json", type = "boolean", help = "print it as JSON" },
  examples = { "tilewright inspect counties.zip", "tilewright inspect incomes.xlsx --sheet 2020" },
})

tw.configure({ quiet = true })
local found = tw.inspect(args.file, tw.command.reading(args))
if args.json then
  return print(tw.json(found))
end

---@param items any[]?
---@param most integer
---@return string?
local function listed(items, most)
  local more = items and #items > most and (", and %d more"):format(#items - most) or ""
  return items
    and (items[1] and table.concat(items, ", ", 1, math.min(#items, most)) .. more or "none")
end

---@param words string
---@param width integer
---@return string
local function fitted(words, width)
  words = words:gsub("%c", " ")
  local length = utf8.len(words) or #words
  return length > width and words:sub(1, utf8.offset(words, width) - 1) .. "…"
    or words .. (" "):rep(width - length)
end

local lines, names =
  { args.file }, { ["\t"] = "tabs", [","] = "commas", [";"] = "semicolons", ["|"] = "bars" }
for _, fact in ipairs({
  {
    "format",
    found.format
      .. (found.separator and ", with " .. (names[found.separator] or found.separator) or ""),
  },
  { "layers", listed(found.layers, 30) },
  { "sheets", listed(found.sheets, 30) },
  { "shown", found.layer or found.sheet },
  { "encoding", found.encoding },
  { "header", found.header and "line " .. found.header },
  { "rows", found.rows },
  {
    "regions",
    found.regions and ("%d, as %s, with the id %s"):format(found.regions, found.geometry, found.id),
  },
  { "coordinate system", found.regions and (found.crs or "not named") },
  { "drawn in", found.projection },
  { "key candidates", listed(found.keys, 8) },
  { "repaired", listed(found.repaired, 10) },
  {
    "land masses",
    found.land_masses
      and ("%d, of %s regions"):format(#found.land_masses, listed(found.land_masses, 10)),
  },
  { "without neighbours", listed(found.without_neighbours, 10) },
}) do
  lines[#lines + 1] = fact[2] and ("  %-20s%s"):format(fact[1], (tostring(fact[2]):gsub("%c", " ")))
end

if found.columns then
  local width = 6
  for _, column in ipairs(found.columns) do
    width = math.min(math.max(width, utf8.len(column.name) or 0), 40)
  end
  lines[#lines + 1] = ("\n  %s  type    missing  samples"):format(fitted("column", width))
  for _, column in ipairs(found.columns) do
    local samples = fitted(table.concat(column.samples, " | "), 56):gsub(" +$", "")
    lines[#lines + 1] = ("  %s  %-6s  %7d  %s"):format(
      fitted(column.name, width),
      column.type,
      column.missing,
      samples
    )
    lines[#lines + 1] = column.problem and "    " .. column.problem:gsub("\n", "\n    ")
  end
else
  lines[#lines + 1] = "\n  choose one with --layer"
end
print(table.concat(lines, "\n"))
