-- The centroid method: McNeill and Hale, Generating Tile Maps (2017).
local common = require("tilewright.layouts.methods.options")
local declared = require("tilewright.layouts.centroid.options")
local lists = require("tilewright.base.lists")

---@param land tw.Draft
---@param options tw.CentroidOptions
---@return tw.Draft[]
local function drafts_of(land, options)
  local equalise_all = require("tilewright.layouts.centroid.displace").equalise_all
  local steps = require("tilewright.layouts.methods.steps")
  local drafts, length = {}, math.max(1, math.sqrt(#land.sites / 100))
  local noisy = lists.fill(#options.noise, function(draw)
    return steps.noise(land, options.noise[draw], { seed = options.seed, draw = draw })
  end)
  for _, even in
    ipairs(equalise_all(noisy, { repel = options.repel, iterations = options.iterations }))
  do
    for _, share in ipairs(options.displacement) do
      for _, boundary in ipairs(options.boundary) do
        local moved = steps.partly(even, share)
        local bounded = boundary == "hull" and steps.hull(moved)
          or steps.drag(moved, { nearest = options.nearest })
        for _, basis in ipairs(options.smoothing) do
          local shifted =
            steps.shifts(steps.smooth(bounded, math.floor(basis * length)), options.shifts)
          table.move(shifted, 1, #shifted, #drafts + 1, drafts)
        end
      end
    end
  end
  return steps.assign(steps.fit(common.thin(drafts, options.limit, land), { tile = options.tile }))
end

---@type tw.Method
return {
  about = "McNeill and Hale's method: evens out the centroids, and fits tiles to the outline that follows them.",
  example = '{ tile = "hex", noise = { 0, 0.1 }, limit = 8 }',
  class = "tw.CentroidOptions",
  options = declared,
  drafts = drafts_of,
  ranking = "centroid",
}
