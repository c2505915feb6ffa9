-- Keeps a batch from writing over its own inputs and outputs. Parameters name most of them. What
-- a recipe reads by itself shows only when it runs, so before a file that the batch did not write
-- is replaced, every job is surveyed: run without writing.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local lists = require("tilewright.base.lists")
local new_ledger = require("tilewright.app.batch.ledger")
local recipe = require("tilewright.app.cli.recipe")
local stamps = require("tilewright.app.batch.stamps")

---@class tw.Guard
---@field ledger tw.Ledger
---@field name string[] the recipe and the table, which tell this batch from others
---@field planned tw.LedgerEntry[] the outputs that are named beforehand
---@field parties table<string, tw.Party> the writers of the PDF and the index
---@field survey? fun() set until the jobs' own inputs are known
local Guard = {}
Guard.__index = Guard

---@class tw.Claim
---@field path string
---@field mode? string of io.open, if the recipe opens the file by itself
---@field read? boolean whether the job has read it

---Whether a file is there that is not as this batch left it.
---@param path string
---@return boolean
function Guard:is_foreign(path)
  return files.exists(path) and not stamps.is_product(self.name, path)
end

---Learns what the jobs read, if the file might be among it.
---@param path string
function Guard:survey_for(path)
  local survey = self.survey
  if survey and self:is_foreign(path) then
    self.survey = nil
    survey()
  end
end

---Raises if an output that is named beforehand is known to be an input.
function Guard:check_planned()
  for _, output in ipairs(self.planned) do
    local problem = self.ledger:input_problem(output.path, output.party)
    if problem then
      check.fail("%s: %s", output.party.place, problem)
    end
  end
end

---Raises if these jobs, the PDF or the index would replace an input.
---@param jobs tw.Job[] of this shard
function Guard:check_before(jobs)
  self:check_planned()
  local writers = {}
  for _, job in ipairs(jobs) do
    writers[job] = true
  end
  for _, party in pairs(self.parties) do
    writers[party] = true
  end
  for _, output in ipairs(self.planned) do
    if writers[output.party] then
      self:survey_for(output.path)
    end
  end
  self:check_planned()
end

---Enters what a job has read. One that only looks whether its output is there already has not
---read an input.
---@param job tw.Job
---@param outcome tw.Outcome
function Guard:note_inputs(job, outcome)
  local states = {}
  for path, state in pairs(outcome.inputs) do
    local owner = self.ledger.outputs[files.absolute(path)]
    if not (owner and owner.party == job) or self:is_foreign(path) then
      states[path] = state
    end
  end
  self.ledger:add_read(states, job)
end

---@param paths string[] that the batch has just written
function Guard:note_written(paths)
  for _, path in ipairs(paths) do
    stamps.keep_product(self.name, path)
  end
end

---Decides whether a running job may write a file.
---@param job tw.Job
---@param claim tw.Claim
---@return string? refusal
function Guard:claim(job, claim)
  local path, ledger = claim.path, self.ledger
  if claim.mode and claim.mode:find("a") and lists.index(job.inputs, path) then
    return nil -- a log that a parameter names
  elseif claim.mode then -- jobs may share such a file, and a recipe may update one that it has read
    if claim.mode:find("w") then
      self:survey_for(path)
    end
    return ledger:input_problem(path, job, job) or ledger:output_problem(path, job)
  end
  self:survey_for(path)
  if claim.read and self:is_foreign(path) then
    return ("%s: this would overwrite an input: choose another name"):format(path)
  end
  -- A parameter of the type "file" may name the job's own output.
  return ledger:input_problem(path, job, job) or ledger:claim(path, job)
end

---@param name string of the recipe or the command
---@param table_path string
---@param jobs tw.Job[] of all shards
---@param options tw.BatchOptions
---@return tw.Guard
return function(name, table_path, jobs, options)
  local ledger, batch, named, parties = new_ledger(), { place = "the batch" }, {}, {}
  ledger:add_input(table_path, batch, "the table of jobs")
  if not recipe.is_command(name) then
    ledger:add_input(name, batch, "the recipe")
  end
  for _, job in ipairs(jobs) do
    for _, path in ipairs(job.inputs) do
      ledger:add_named_input(path, job)
    end
    for _, path in ipairs(job.outputs) do
      named[#named + 1] = { path = path, party = job }
    end
  end
  for _, option in ipairs({ "pdf", "index" }) do
    if options[option] then
      parties[option] = { place = "--" .. option }
      named[#named + 1] = { path = options[option], party = parties[option] }
    end
  end
  return setmetatable({
    ledger = ledger,
    name = { name, table_path },
    planned = ledger:plan(named),
    parties = parties,
  }, Guard)
end
