-- The options of a batch.
local options = require("tilewright.base.options")

---@class tw.BatchOptions
return options.declare("tw.BatchOptions", {
  {
    "arguments",
    type = "names",
    default = {},
    flag = false,
    help = "words for every job's command line. In them, {column} stands for the job's cell",
  },
  {
    "shard",
    type = "fraction",
    example = "2/8",
    help = "K and N, to run only every N-th job, starting with the K-th",
  },
  {
    "share_scales",
    type = "boolean",
    help = "let colours, circles, glyphs and their indicator span the values of all the jobs, so that the maps compare",
  },
  { "force", type = "boolean", help = "also run the jobs that are up to date" },
  { "pdf", type = "file", help = "end by writing one PDF, with a page for each figure" },
  { "index", type = "file", help = "end by writing an HTML page of all the outputs" },
})
