-- The snake method: Wei et al., Generating Grid Maps via the Snake Model.
local common = require("tilewright.layouts.methods.options")
local declared = require("tilewright.layouts.snake.options")

---@param land tw.Draft
---@param options tw.SnakeOptions
---@return tw.Draft[]
local function drafts_of(land, options)
  local relax = require("tilewright.layouts.snake.relax")
  local steps = require("tilewright.layouts.methods.steps")
  local drafts, material = {}, {}
  for name in pairs(declared.relax) do
    material[name] = options[name]
  end
  local noisy = {}
  for draw, noise in ipairs(options.noise) do
    if draw == 1 or draw * options.shifts <= math.min(options.limit, 8 * #land.regions) then
      noisy[draw] = steps.noise(land, noise, { seed = options.seed, draw = draw })
    end
  end
  for _, relaxed in ipairs(relax.all(relax.networks(noisy), material)) do
    table.move(steps.shifts(relaxed, options.shifts), 1, options.shifts, #drafts + 1, drafts)
  end
  return steps.assign(
    steps.fit(common.thin(drafts, options.limit, land), { tile = options.tile, rule = "overlap" })
  )
end

---@type tw.Method
return {
  about = "The method of Wei et al.: moves centroids and outline as one elastic network.",
  example = "{ noise = 0, shifts = 4 }",
  class = "tw.SnakeOptions",
  options = declared.method,
  drafts = drafts_of,
  ranking = "snake",
}
