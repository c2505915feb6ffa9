-- The coherent method: Meulemans, Sondag and Speckmann, A Simple Pipeline for Coherent Grid Maps (2021).
local common = require("tilewright.layouts.methods.options")
local declared = require("tilewright.layouts.coherent.options")

---@param land tw.Draft
---@param options tw.CoherentOptions
---@return { dilation: number, productivity: integer }[]
local function thresholds(land, options)
  local width, list = math.sqrt(#land.sites), {}
  local own = {
    math.max(1, math.floor(width / 4)),
    math.max(3, math.floor(width * 0.6)),
    math.max(4, math.floor(width)),
  }
  -- Subdivisions may be best left as they are.
  list[1] = options.parts and options.dilation[2] and { dilation = 1e9, productivity = 1 } or nil
  for _, dilation in ipairs(options.dilation) do
    for _, productivity in ipairs(options.productivity[1] == 0 and own or options.productivity) do
      list[#list + 1] = { dilation = dilation, productivity = productivity }
    end
  end
  return list
end

---@param land tw.Draft
---@param options tw.CoherentOptions
---@return tw.Draft[]
local function drafts_of(land, options)
  local partition = require("tilewright.layouts.coherent.partition")
  local steps = require("tilewright.layouts.methods.steps")
  local drafts = {}
  -- Where the grid falls matters most to a small map.
  local shifts = options.shifts or #land.sites < 150 and 9 or 2
  for _, cut in ipairs(partition.several(land, options, thresholds(land, options))) do
    table.move(steps.shifts(cut, shifts), 1, shifts, #drafts + 1, drafts)
  end
  local mosaics = steps.mosaic(
    common.thin(drafts, options.limit, land),
    { tile = options.tile, seed = options.seed }
  )
  return steps.assign_parts(mosaics, { align = options.align })
end

---@type tw.Method
return {
  about = "The method of Meulemans et al.: cuts the outline into parts, and builds a mosaic of them.",
  example = '{ parts = "division", limit = 2 }',
  class = "tw.CoherentOptions",
  options = declared.method,
  drafts = drafts_of,
  ranking = "coherent",
}
