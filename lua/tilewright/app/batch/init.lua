-- tw.batch: a recipe for each row of a table, on all cores.
local channel = require("tilewright.app.batch.channel")
local check = require("tilewright.base.check")
local collect = require("tilewright.app.batch.collect")
local declared = require("tilewright.app.batch.options")
local files = require("tilewright.base.files")
local host = require("tilewright.native.host")
local lists = require("tilewright.base.lists")
local new_guard = require("tilewright.app.batch.guard")
local new_pool = require("tilewright.app.batch.pool")
local plan = require("tilewright.app.batch.plan")
local progress = require("tilewright.base.progress")
local recipes = require("tilewright.app.cli.recipe")
local report = require("tilewright.base.report")
local settings = require("tilewright.base.settings")
local shared = require("tilewright.base.shared")
local stamps = require("tilewright.app.batch.stamps")

---@class tw.BatchResult
---@field jobs integer in this shard
---@field ran integer
---@field skipped integer as up to date
---@field failures { place: string, problem: string }[]

---@class tw.Batch
---@field options tw.BatchOptions
---@field pool tw.Pool
---@field settings tw.Settings of each worker
---@field guard tw.Guard
---@field pooled? table

---@param seconds number
---@return string
local function duration(seconds)
  return seconds < 90 and ("%.0f s"):format(seconds)
    or seconds < 5400 and ("%.0f min"):format(seconds / 60)
    or ("%.1f h"):format(seconds / 3600)
end

---Shows the time left: on a terminal in the progress line, and elsewhere every half minute.
---@param label string
---@param count integer
---@return tw.Task
---@return fun() tick
local function countdown(label, count)
  local task, start, done = progress.start(label, count), host.clock(), 0
  local told = start
  task:step()
  return task,
    function()
      done = done + 1
      task._label = ("%s %d of %d, %s left"):format(
        label,
        done,
        count,
        duration((host.clock() - start) * (count - done) / done)
      )
      task:step()
      if not host.terminal(2) and host.clock() > told + 30 and not settings.quiet then
        told = host.clock()
        io.stderr:write(task._label, "\n")
      end
    end
end

---@param batch tw.Batch
---@param job tw.Job
---@param survey? boolean
---@return tw.Order
local function order_of(batch, job, survey)
  return { words = job.words, settings = batch.settings, survey = survey, pooled = batch.pooled }
end

---Runs jobs without writing, to learn what they read.
---@param batch tw.Batch
---@param jobs tw.Job[]
local function scout(batch, jobs)
  local task, tick = countdown("Checking", #jobs)
  local _ <close> = task
  batch.pool:run({
    count = #jobs,
    order = function(index)
      return { words = jobs[index].words, settings = batch.settings, survey = true, scouting = true }
    end,
    done = function(index, outcome)
      batch.guard:note_inputs(jobs[index], outcome)
      tick()
    end,
  })
end

---@param batch tw.Batch
---@return table version what a job's result depends on, beside its words and files
local function version_of(batch)
  return { settings.seed, stamps.digest(channel.encode(batch.pooled)) }
end

---Enters the files of the jobs that are up to date, whose recipe may have made up their names.
---@param batch tw.Batch
---@param jobs tw.Job[] of all shards
local function enter_finished(batch, jobs)
  local version, guard = version_of(batch), batch.guard
  for _, job in ipairs(jobs) do
    local outcome = stamps.fresh({ job.words }, version)
    if outcome then
      for _, path in ipairs(outcome.outputs) do
        local problem = guard.ledger:claim(path, job)
        if problem then
          check.fail("%s: %s", job.place, problem)
        end
      end
      guard:note_inputs(job, outcome)
    end
  end
  guard:check_planned()
end

---Runs those that are not up to date, and gives each job its `outcome`.
---@param batch tw.Batch
---@param jobs tw.Job[]
---@param survey? boolean
---@return integer ran
local function run_all(batch, jobs, survey)
  local version, stale = version_of(batch), {}
  for _, job in ipairs(jobs) do
    job.outcome = not batch.options.force and stamps.fresh({ job.words, survey }, version)
    stale[#stale + 1] = not job.outcome and job or nil
    for _, path in ipairs(job.outcome and job.outcome.outputs or job.outputs) do
      files.make_folder(path:match("^(.*)/") or ".")
    end
  end
  local task, tick = countdown(survey and "Surveying" or "Job", #stale)
  local _ <close> = task
  batch.pool:run({
    count = #stale,
    order = function(index)
      return order_of(batch, stale[index], survey)
    end,
    claim = function(index, claim)
      return batch.guard:claim(stale[index], claim)
    end,
    done = function(index, outcome)
      local job = stale[index]
      batch.guard:note_written(outcome.outputs)
      batch.guard:note_inputs(job, outcome)
      for _, said in ipairs(survey and {} or outcome.said) do
        report[said[1] == "note" and "note" or "warn"]("%s", said[2])
      end
      for _, line in ipairs(survey and {} or outcome.printed) do
        print(line)
      end
      if not outcome.problem and (survey or outcome.outputs[1] or batch.options.pdf) then
        stamps.keep({ job.words, survey }, version, outcome)
      end
      job.outcome = {
        problem = outcome.problem,
        outputs = outcome.outputs,
        title = outcome.title,
        survey = outcome.survey,
        inputs = batch.options.pdf and outcome.inputs,
      }
      tick()
    end,
  })
  return #stale
end

---@param batch tw.Batch
---@param jobs tw.Job[] that did not fail
local function gather(batch, jobs)
  local options, inputs = batch.options, {}
  for option, party in pairs(batch.guard.parties) do
    local problem = batch.guard.ledger:input_problem(options[option], party)
    if problem then
      check.fail("%s: %s", party.place, problem)
    end
  end
  local index = options.index
    and collect.index(
      options.index,
      lists.map(jobs, function(job)
        return {
          caption = job.outcome.title or table.concat(job.cells, ", "),
          outputs = job.outcome.outputs,
        }
      end)
    )
  local orders = lists.map(jobs, function(job)
    for path, state in pairs(job.outcome.inputs or {}) do
      inputs[path] = state
    end
    return order_of(batch, job)
  end)
  local version = options.pdf and { settings.seed, lists.field(orders, "words"), batch.pooled }
  if options.pdf and (options.force or not stamps.fresh(options.pdf, version)) then
    files.write(options.pdf, collect.pdf(orders))
    stamps.keep(options.pdf, version, { inputs = inputs, outputs = { options.pdf } })
    batch.guard:note_written({ options.pdf })
  end
  if index then
    files.write(options.index, index)
    batch.guard:note_written({ options.index })
  end
end

---@param options tw.BatchOptions
---@return integer first
---@return integer step
local function shard_of(options)
  local step = check.value(
    "the number of shards",
    (options.shard or { 1, 1 })[2],
    { "integer", required = true, min = 1 }
  )
  if step > 1 and (options.pdf or options.index) then
    check.fail(
      "a shard has only some of the maps: make the PDF or the index afterwards, without a shard"
    )
  end
  return check.value(
    "the shard",
    (options.shard or { 1 })[1],
    { "integer", required = true, min = 1, max = step }
  ),
    step
end

---Runs a recipe or a command for each row of a table, whose columns are its parameters. Jobs that are
---up to date are skipped, and one that fails does not stop the others.
---@param recipe string a .lua file, or a command such as "tiles"
---@param jobs string the table
---@param options? tw.BatchOptions
---@return tw.BatchResult
---@usage tw.write("jobs.csv", "tile\nhex\nbrick\n") tw.batch("tiles", "jobs.csv", { arguments = { map.file, "--method=compact", "-o", "{tile}.svg" } })
return function(recipe, jobs, options)
  check.value("tw.batch: the recipe", recipe, "string")
  check.value("tw.batch: the jobs", jobs, "string")
  options = check.options("tw.batch", options, declared)
  local first, step = shard_of(options)
  local own = settings.configure()
  local all, mine = plan(recipe, jobs, options.arguments), {}
  for row = first, #all, step do
    mine[#mine + 1] = all[row]
  end
  local pool <close> = new_pool(own.threads)
  local batch = {
    options = options,
    pool = pool,
    guard = new_guard(recipe, jobs, all, options),
    settings = {
      seed = own.seed,
      quiet = true,
      threads = math.max(1, own.threads // math.max(#mine, 1)),
    },
  }
  if not recipes.is_command(recipe) then -- a command reads only what its parameters name
    batch.guard.survey = function()
      scout(batch, all)
    end
  end
  batch.guard:check_before(mine)
  for extension, path in pairs({ pdf = options.pdf, html = options.index }) do
    files.make_folder(path:match("^(.*)/") or ".")
    files.check_output(path, { extension })
  end
  if options.share_scales then -- every shard surveys all the jobs, so that they agree
    run_all(batch, all, true)
    batch.pooled = shared.pool(lists.map(all, function(job)
      return job.outcome.survey or {}
    end))
  end
  enter_finished(batch, all)
  local result, good = { jobs = #mine, ran = run_all(batch, mine), failures = {} }, {}
  for _, job in ipairs(mine) do
    table.insert(
      job.outcome.problem and result.failures or good,
      job.outcome.problem and { place = job.place, problem = job.outcome.problem } or job
    )
  end
  result.skipped = #mine - result.ran
  if good[1] then
    gather(batch, good)
  end
  settings.configure(own)
  return result
end
