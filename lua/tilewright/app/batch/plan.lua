-- From a table of jobs to their command lines. All that can be known to be wrong is an error now.
local check = require("tilewright.base.check")
local column = require("tilewright.model.column")
local files = require("tilewright.base.files")
local lists = require("tilewright.base.lists")
local params = require("tilewright.app.cli.params")
local recipe = require("tilewright.app.cli.recipe")
local tables = require("tilewright.io.read.table")
local text = require("tilewright.base.text")

---@class tw.Job: tw.Party
---@field place string its file and line
---@field words string[] with the recipe at 0
---@field cells string[] without the remarks, which are private
---@field inputs string[] those that its parameters name
---@field outputs string[] likewise
---@field outcome? table|false once it has run

local TRUTH =
  { yes = "true", y = "true", ["1"] = "true", no = "false", n = "false", ["0"] = "false" }
local OUTPUTS = lists.set({ "output", "out", "o" })
local REMARKS = lists.set({ "note", "notes", "comment", "comments" })

---@param known tw.Param[]
---@param name string
---@return tw.Param?
local function param_named(known, name)
  name = name:lower():gsub("^%-+", ""):gsub("[_ ]", "-"):gsub("color", "colour")
  for _, param in ipairs(known) do
    if param[1]:lower():gsub("_", "-") == name or param.short == name then
      return param
    end
  end
end

---@param own tw.Column
---@param row integer
---@return string
local function cell_of(own, row)
  return type(own.cells[row]) == "number" and text.exact(own.cells[row]) or own.cells[row]
end

---A cell that stands for {column} in a file's name cannot lead into another folder.
---@param word string
---@param columns tw.Column[]
---@param row integer
---@param in_name boolean
---@return string
local function filled(word, columns, row, in_name)
  return (
    word:gsub("{([^{}]+)}", function(name)
      local own = column.find(columns, name)
      if in_name and not own then
        check.unknown(("%s: the jobs have no column"):format(word), name, column.names(columns))
      end
      local cell = own and cell_of(own, row)
      return cell
          and in_name
          and text.printable(cell, true):gsub('[/\\:*?"<>|%%]', "_"):gsub("^[.-]", "_")
        or cell
    end)
  )
end

---@param param tw.Param?
---@return boolean
local function is_output(param)
  return param ~= nil and (param.type == "output" or OUTPUTS[param[1]] == true)
end

---@param known tw.Param[]
---@param columns tw.Column[]
---@param row integer
---@param common string[]
---@return string[]
local function words_of(known, columns, row, common)
  local words, loose = {}, {}
  for i, word in ipairs(common) do
    words[i] = filled(
      word,
      columns,
      row,
      is_output(known[common[i - 1]]) or is_output(known[word:match("^[^=]*")])
    )
  end
  for _, param in ipairs(known) do
    for _, own in ipairs(columns) do
      local cell = own.param ~= param and ""
        or own.numbers and own.numbers[row] and text.exact(own.numbers[row])
        or cell_of(own, row)
      for value in cell:gmatch(param.many and "[^|]+" or ".+") do
        value = param.type == "boolean" and (TRUTH[value:lower()] or value:lower())
          or is_output(param) and filled(value, columns, row, true)
          or value
        table.insert(
          param.positional and loose or words,
          param.positional and value or ("--%s=%s"):format(param[1], value)
        )
      end
    end
  end
  words[#words + 1] = loose[1] and "--"
  return table.move(loose, 1, #loose, #words + 1, words)
end

---@param path string
---@param name string of the recipe
---@param known tw.Param[]
---@param columns tw.Column[]
---@param common string[]
local function match_columns(path, name, known, columns, common)
  local mentions = text.fold(table.concat(common))
  for _, own in ipairs(columns) do
    own.param = param_named(known, own.name)
    mentions = mentions .. (is_output(own.param) and text.fold(table.concat(own.cells)) or "")
  end
  for _, own in ipairs(columns) do
    if mentions:find("{" .. text.fold(own.name) .. "}", 1, true) then
      -- As {name}, it would else also be the flag --name.
      own.param = not lists.set({ "name", "id", "x", "y", "key" })[own.name:lower()] and own.param
        or nil
    elseif not (own.param or REMARKS[own.name:lower()]) then
      check.unknown(("%s: %s has no parameter"):format(path, name), own.name, lists.field(known, 1))
    end
    local kind = own.param and not own.param.list and own.param.type
    if kind == "number" or kind == "integer" then
      local readable, numbers = pcall(column.numbers, own) -- else a job fails, and says why
      own.numbers = readable and numbers
    end
  end
end

---Adds the files that a job's parameters name to its inputs and outputs.
---@param job tw.Job
---@param known tw.Param[]
local function add_files(job, known)
  local readable, values = pcall(params.values, known, job.words)
  if not readable then -- the job will fail, and say why; any of its words may be a file
    for i, word in ipairs(job.words) do
      local flag, path = word:match("^(%-%-[^=]*)=(.*)")
      path = path or word
      if files.exists(path) and not is_output(known[flag or job.words[i - 1]]) then
        job.inputs[#job.inputs + 1] = path
      end
    end
    return
  end
  for _, param in ipairs(known) do
    local paths = values[param[1]:gsub("%-", "_")]
    if type(paths) ~= "table" then
      paths = { paths }
    end
    for _, path in ipairs(paths) do
      if is_output(param) then
        -- A name without an extension is a folder or a stem, which jobs may share.
        if type(path) == "string" and files.extension(path) ~= "" then
          job.outputs[#job.outputs + 1] = path
        end
      elseif param.type == "file" then
        job.inputs[#job.inputs + 1] = path
      end
    end
  end
end

---@param name string a command, or a recipe's file
---@param path string
---@param common string[] for every job
---@return tw.Job[]
return function(name, path, common)
  local known = recipe.params(name)
    or check.fail("%s declares no parameters, so every job would be the same: see tw.params", name)
  local columns, jobs = tables.read(path), {}
  match_columns(path, name, known, columns, common)
  for row = 1, #columns[1].cells do
    local job = {
      place = columns[1].place(row),
      words = words_of(known, columns, row, common),
      cells = {},
      inputs = {},
      outputs = {},
    }
    job.words[0] = name
    for _, source in ipairs(columns) do
      if not REMARKS[source.name:lower()] then
        job.cells[#job.cells + 1] = tostring(source.cells[row])
      end
    end
    add_files(job, known)
    jobs[row] = job
  end
  return jobs[1] and jobs or check.fail("%s: it has a header but no jobs: add a row for each", path)
end
