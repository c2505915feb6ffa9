-- The calls that look at the disk.
return {
  ["files.stat"] = { "data" },
  ["files.resolve"] = { "data" },
  ["files.list"] = { "data" },
}
