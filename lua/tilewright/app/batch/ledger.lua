-- Which files a batch reads and which it writes, so that no output replaces another of them.
local check = require("tilewright.base.check")
local core = require("tilewright.native.files")
local files = require("tilewright.base.files")
local formats = require("tilewright.io.formats")

---A job, or the batch itself.
---@class tw.Party
---@field place string for messages

---@class tw.LedgerEntry
---@field path string as it was named
---@field party tw.Party
---@field role? string what an input is, if not just a job's

---@class tw.Ledger
---@field inputs table<string, tw.LedgerEntry[]> by absolute path, and by identity on disk
---@field outputs table<string, tw.LedgerEntry> by absolute path
---@field sidecars table<string, string[]> of the shapefiles that are read
local Ledger = {}
Ledger.__index = Ledger

---Frames up to this number are taken to exist before it is known how many there will be.
local LIKELY_FRAMES = 999

---The keys under which an input is known. Its identity finds it through hard links too.
---@param path string
---@return string[]
local function keys_of(path)
  local _, identity = core.stat(path)
  return { files.absolute(path), identity }
end

---The files on disk that are read with this one.
---@param path string
---@return string[]
local function find_sidecars(path)
  local found, extension = {}, files.extension(path)
  if extension == "gpkg" then
    found[1] = files.any_case(path .. "-wal")
  end
  for _, format in ipairs(formats.with("read_map")) do
    local parts = format.parts and format.extensions .. " " .. format.parts
    if parts and formats.among(parts, extension) then
      for part in parts:gmatch("%S+") do
        found[#found + 1] = files.any_case(path:sub(1, -#extension - 1) .. part)
      end
    end
  end
  return found
end

---The files that writing to a name is sure to make.
---@param path string
---@return string[]
local function files_made_by(path)
  local before, number, after = files.numbered(path)
  if before and number then
    return { before .. number:format(1) .. after }
  end
  local made, format = { path }, formats.to_save(path, "save_layout", "save_map", "save_table")
  for part in (format and format.parts or ""):gmatch("%S+") do
    made[#made + 1] = path:gsub("[^.]*$", part, 1)
  end
  return made
end

---@param path string
---@param party tw.Party
---@param role? string
function Ledger:add_input(path, party, role)
  for _, key in ipairs(keys_of(path)) do
    local readers = self.inputs[key] or {}
    -- Of two readers, one is always another than the writer.
    if #readers < 2 and not (readers[1] and readers[1].party == party) then
      readers[#readers + 1] = { path = path, party = party, role = role }
    end
    self.inputs[key] = readers
  end
end

---Adds a file that a parameter names, and those that go with it.
---@param path string
---@param party tw.Party
function Ledger:add_named_input(path, party)
  self:add_input(path, party)
  self.sidecars[path] = self.sidecars[path] or find_sidecars(path)
  for _, sidecar in ipairs(self.sidecars[path]) do
    self:add_input(sidecar, party)
  end
end

---Adds the files that a run has read.
---@param states table<string, string> empty for a file that was looked for in vain
---@param party tw.Party
function Ledger:add_read(states, party)
  for _, path in ipairs(check.keys(states, true)) do
    if states[path] ~= "" then
      self:add_input(path, party)
    end
  end
end

---@param party tw.Party
---@param writer tw.Party
---@return string
local function name_of(party, writer)
  if party == writer then
    return "the same job"
  end
  return party.place:match("%a+ %d+$") or party.place
end

---@param path string
---@param writer tw.Party
---@param allowed? tw.Party whose reading does not count
---@return string? problem if writing there would replace an input
function Ledger:input_problem(path, writer, allowed)
  for _, key in ipairs(keys_of(path)) do
    for _, input in ipairs(self.inputs[key] or {}) do
      -- A deleted file's identity may since have gone to a new one.
      local same = key:find("^/") or key == keys_of(input.path)[2]
      if same and input.party ~= allowed then
        return ("the output %s would overwrite %s, %s\n  choose another name"):format(
          path,
          input.path,
          input.role or ("an input of " .. name_of(input.party, writer))
        )
      end
    end
  end
end

---@param path string
---@param writer tw.Party
---@return string? problem if another writes there
function Ledger:output_problem(path, writer)
  local owner = self.outputs[files.absolute(path)]
  if owner and owner.party ~= writer then
    return ("%s is also the output of %s: give each job its own"):format(path, owner.party.place)
  end
end

---Gives a file to a writer, unless it is another's.
---@param path string
---@param writer tw.Party
---@return string? problem
function Ledger:claim(path, writer)
  local problem = self:output_problem(path, writer)
  if not problem then
    self.outputs[files.absolute(path)] = { path = path, party = writer }
  end
  return problem
end

---The frames of that name, beyond the first, that are on disk or in the ledger.
---@param ledger tw.Ledger
---@param path string
---@return string[]
local function later_frames(ledger, path)
  local frames, before, number, after = {}, files.numbered(path)
  if not (before and number) then
    return frames
  end
  local folder, stem = before:match("^(.-)([^/]*)$")
  local absolute = files.absolute(folder .. "."):gsub("/$", "")
  for frame = 2, LIKELY_FRAMES do
    local name = stem .. number:format(frame) .. after
    local key = absolute .. "/" .. name
    if ledger.outputs[key] or ledger.inputs[key] or core.stat(key) then
      frames[#frames + 1] = folder .. name
    end
  end
  return frames
end

---Enters the outputs that are named beforehand, and raises if two of them are one file.
---@param named tw.LedgerEntry[]
---@return tw.LedgerEntry[] planned each file that they will make
function Ledger:plan(named)
  local planned = {}
  local function enter(paths, party)
    for _, path in ipairs(paths) do
      local key = files.absolute(path)
      if self.outputs[key] then
        check.fail(
          "%s: it names the output %s, and so does %s\n  give each its own name",
          party.place,
          path,
          name_of(self.outputs[key].party, party)
        )
      end
      self.outputs[key] = { path = path, party = party }
      planned[#planned + 1] = self.outputs[key]
    end
  end
  for _, output in ipairs(named) do
    enter(files_made_by(output.path), output.party)
  end
  for _, output in ipairs(named) do
    enter(later_frames(self, output.path), output.party)
  end
  return planned
end

---@return tw.Ledger
return function()
  return setmetatable({ inputs = {}, outputs = {}, sidecars = {} }, Ledger)
end
