-- tilewright batch: a recipe or a command for each row of a table.
local tw = require("tilewright")

local args = tw.params({
  about = "Runs a recipe or a command once for each row of a table, whose columns are its parameters. "
    .. "Arguments after -- go to every job, and in them {column} stands for the job's cell. Run again, "
    .. "it skips the jobs that are up to date.",
  {
    "recipe",
    type = "file",
    positional = true,
    required = true,
    help = "a .lua file, or a command such as tiles",
  },
  {
    "jobs",
    type = "file",
    positional = true,
    required = true,
    help = "a table with a row for each job",
  },
  { "arguments", positional = true, many = true, help = "after --, for every job" },
  {
    section = "Batch",
    { "shard", value = "K/N", help = "run every N-th job, from the K-th" },
    {
      "share-scales",
      type = "boolean",
      help = "colours, circles and glyphs span all the jobs' values, so that maps compare",
    },
    { "force", type = "boolean", help = "also run jobs that are up to date" },
    { "pdf", type = "file", help = "end with one PDF, with a page for each figure" },
    { "index", type = "file", help = "end with an HTML page of all the outputs" },
    { "json", type = "boolean", help = "print the summary as JSON" },
  },
  examples = {
    "tilewright batch map.lua jobs.csv --share-scales --pdf atlas.pdf",
    "tilewright batch tiles states.csv -- counties.shp --where 'state={state}' -o 'maps/{state}.png'",
  },
})

local k, n = (args.shard or "1/1"):match("^(%d%d?%d?%d?%d?%d?)/(%d%d?%d?%d?%d?%d?)$")
if not k or tonumber(k) < 1 or tonumber(k) > tonumber(n) then
  tw.command.wrong_usage("--shard must be K/N, with K from 1 to N, as in 2/8")
end

local result = tw.batch(args.recipe, args.jobs, {
  arguments = args.arguments,
  shard = { tonumber(k), tonumber(n) },
  share_scales = args.share_scales,
  force = args.force,
  pdf = args.pdf,
  index = args.index,
})

local failed = #result.failures
print(
  args.json and tw.json(result)
    or ("jobs: %d done, %d up to date, %d failed"):format(
      result.ran - failed,
      result.skipped,
      failed
    )
)
for i, failure in ipairs(result.failures) do
  result.failures[i] = ("\n%s: %s"):format(failure.place, failure.problem)
end
if failed > 0 then
  error(("%d of %d jobs failed:%s"):format(failed, result.jobs, table.concat(result.failures)), 0)
end
