-- tw.sample: the sample data, beside the program or the installed module.
local check = require("tilewright.base.check")
local core = require("tilewright.native.files")
local host = require("tilewright.native.host")

---The path of a sample file, wherever tilewright is installed.
---@param name string such as "us-states.shp"
---@return string
---@usage print(tw.sample("us-counties.csv"))
return function(name)
  check.value("tw.sample: the name", name, "string")
  local program = host.program():match("^.*/") or ""
  local module = (package.searchpath("tilewright", package.path) or ""):match("^.*/") or program
  for _, place in ipairs({
    program .. "../share/tilewright",
    program .. "..",
    program .. "../..",
    module .. "../../tilewright",
    program .. "../share/lua/5.4/tilewright", -- as a rock
    module .. "tilewright",
  }) do
    local folder = core.stat(place .. "/data/us-states.shp") and core.resolve(place .. "/data")
    if folder then
      return core.stat(folder .. "/" .. name) and folder .. "/" .. name
        or check.unknown("there is no sample", name, core.list(folder))
    end
  end
  return check.fail("the samples are not installed: run make install, or name your own files")
end
