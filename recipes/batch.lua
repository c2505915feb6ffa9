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
  {
    "arguments",
    positional = true,
    many = true,
    help = "after --: words for every job's command line",
  },
  tw.command.flags.batch,
  { section = "Batch", { "json", type = "boolean", help = "print the summary as JSON" } },
  examples = {
    "tilewright batch map.lua jobs.csv --share-scales --pdf atlas.pdf",
    "tilewright batch tiles states.csv -- counties.shp --where 'state={state}' -o 'maps/{state}.png'",
  },
})

local result = tw.batch(args.recipe, args.jobs, {
  arguments = args.arguments,
  shard = args.shard,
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
