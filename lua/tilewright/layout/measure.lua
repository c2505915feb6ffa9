-- How good a layout is.
local Layout = require("tilewright.layout.class")
local check = require("tilewright.util.check")
local cost = require("tilewright.arrange.cost")

---@class tw.Measures
---@field S number spatial distortion
---@field D? number data correlation, if there is a value

local Measures = { __name = "tw.Measures" }

function Measures:__tostring()
  return ("S %.4f"):format(self.S) .. (self.D and ("  D %.4f"):format(self.D) or "")
end

---@param options? { value?: tw.Source }
---@return tw.Measures
function Layout:measure(options)
  options = check.options("layout:measure", options, { value = "string|table|function" })
  local value = options.value or self.value
  local measures =
    { S = cost.distortion():of(self), D = value and cost.correlation(value):of(self) or nil }
  return setmetatable(measures, Measures)
end
