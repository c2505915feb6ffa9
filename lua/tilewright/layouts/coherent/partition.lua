-- Steps that cut a land mass into parts (Meulemans, Sondag and Speckmann 2021, section 4).
local check = require("tilewright.base.check")
local core = require("tilewright.native.mosaic")
local declared = require("tilewright.layouts.coherent.options")
local geometry = require("tilewright.native.geometry")
local lands = require("tilewright.layouts.methods.lands")
local lists = require("tilewright.base.lists")
local report = require("tilewright.base.report")
local text = require("tilewright.base.text")

---Two points, with its figures.
---@class tw.Cut: { [integer]: tw.Point }
---@field dilation number the shorter way round the boundary between its ends, over its length
---@field productivity integer the sites on its emptier side

---@class tw.Parts
---@field shapes tw.Shapes one for each part
---@field part_of integer[] for each site
---@field parents? integer[] for each part: those with one parent stay connected together
---@field names? string[] for messages
---@field cuts? tw.Cut[]

local partition = {}

---The skeleton of the boundary.
---@param draft tw.Draft
---@return tw.Point[][] axis its stretches
---@usage tw.steps.medial_axis(draft)
function partition.medial_axis(draft)
  check.value("tw.steps.medial_axis: the argument", draft, "tw.Draft")
  return (core.skeleton(draft.boundary, draft.sites))
end

---The cuts that cross the medial axis from a reflex corner, the shortest first.
---@param draft tw.Draft
---@return tw.Cut[]
---@usage tw.steps.cuts(draft)[1].dilation
function partition.cuts(draft)
  check.value("tw.steps.cuts: the argument", draft, "tw.Draft")
  return (select(2, core.skeleton(draft.boundary, draft.sites)))
end

---@class tw.Piece what is cut by itself: the land, or one subdivision of it
---@field members integer[] positions among the draft's sites
---@field shape tw.Shapes
---@field name? string

---@param draft tw.Draft
---@param by tw.Source?
---@return tw.Piece[]
local function pieces_of(draft, by)
  if not by then
    return { { members = lists.range(#draft.sites), shape = draft.boundary } }
  end
  local _, members, names = lists.group(lists.pick(draft.map:texts(by), draft.regions))
  return lists.fill(#members, function(i)
    local regions =
      geometry.select(draft.map:_for_layout():shapes(), lists.pick(draft.regions, members[i]))
    local whole = geometry.dissolve(regions, lists.fill(#regions, 1), 1)
    local shape = lands.boundary(whole, draft.matrix, lists.pick(draft.sites, members[i]))
    return { members = members[i], shape = shape, name = names[i] }
  end)
end

---The pairs of regions that both lie in the piece, as the core takes them.
---@param draft tw.Draft
---@param piece tw.Piece
---@param wishes string[][]?
---@return integer[]
local function pairs_within(draft, piece, wishes)
  local position, flat, seen = {}, {}, {}
  for i, member in ipairs(wishes and piece.members or {}) do
    position[draft.regions[member]] = i
  end
  for _, pair in ipairs(wishes or {}) do
    local a = position[draft.map:region(pair[1]).index]
    local b = position[draft.map:region(pair[2]).index]
    if a and b and a ~= b and not seen[math.min(a, b) .. " " .. math.max(a, b)] then
      seen[math.min(a, b) .. " " .. math.max(a, b)], flat[#flat + 1], flat[#flat + 2] = true, a, b
    end
  end
  return flat
end

---@param draft tw.Draft
---@param pieces tw.Piece[]
---@param results table[] of each piece
---@return tw.Parts
local function combined(draft, pieces, results)
  local parts = { part_of = lists.fill(#draft.sites, 0), parents = {}, names = {}, cuts = {} }
  local shapes = {}
  for k, piece in ipairs(pieces) do
    local result, first = results[k], #shapes
    local _, members, numbers = lists.group(result.part_of)
    for i, number in ipairs(numbers) do
      local example = draft.map.names[draft.regions[piece.members[members[i][1]]]]
      shapes[first + number] = geometry.rings(result.shapes, number)
      parts.parents[first + number] = piece.name and first + 1 or first + number
      parts.names[first + number] = #numbers == 1 and piece.name or "the part with " .. example
    end
    for i, member in ipairs(piece.members) do
      parts.part_of[member] = first + result.part_of[i]
    end
    table.move(result.cuts, 1, #result.cuts, #parts.cuts + 1, parts.cuts)
  end
  parts.shapes = geometry.shapes(shapes)
  return parts
end

---@param draft tw.Draft
---@param options tw.PartitionOptions
local function check_wishes(draft, options)
  for _, name in ipairs({ "cut", "keep" }) do
    for _, pair in ipairs(options[name] or {}) do
      check.value("each pair to " .. name, pair, "table")
      draft.map:region(check.value("each id to " .. name, pair[1], "string"))
      draft.map:region(check.value("each id to " .. name, pair[2], "string"))
    end
  end
end

---The draft's parts at each of several thresholds, which is quicker than one at a time. Equal
---results are given once.
---@param draft tw.Draft
---@param options tw.PartitionOptions
---@param thresholds { dilation: number, productivity: integer }[]
---@return tw.Draft[]
function partition.several(draft, options, thresholds)
  check_wishes(draft, options)
  local pieces, drafts, seen = pieces_of(draft, options.parts), {}, {}
  local results = lists.map(pieces, function(piece)
    local wishes = {
      apart = pairs_within(draft, piece, options.cut),
      together = pairs_within(draft, piece, options.keep),
    }
    local found = core.partition(
      piece.shape,
      lists.pick(draft.sites, piece.members),
      lists.map(thresholds, function(threshold)
        return check.merge(threshold, wishes)
      end)
    )
    for k = 2, #wishes.apart, 2 do
      local a, b = wishes.apart[k - 1], wishes.apart[k]
      if found[1].part_of[a] == found[1].part_of[b] then
        local ids = lists.pick(
          draft.map.ids,
          lists.pick(draft.regions, { piece.members[a], piece.members[b] })
        )
        report.warn(
          "no cut that is allowed runs between %s and %s",
          text.quote(ids[1]),
          text.quote(ids[2])
        )
      end
    end
    return found
  end)
  for k, threshold in ipairs(thresholds) do
    local parts = combined(draft, pieces, lists.field(results, k))
    local key = table.concat((lists.group(parts.part_of)), " ")
    drafts[#drafts + 1] = not seen[key] and lands.change(draft, { parts = parts }, threshold) or nil
    seen[key] = true
  end
  return drafts
end

---Cuts the draft wherever a cut passes both thresholds, the shortest first.
---@param draft tw.Draft
---@param options? tw.PartitionOptions
---@return tw.Draft
---@usage tw.steps.partition(draft, { dilation = 3, productivity = 2 })
function partition.partition(draft, options)
  check.value("tw.steps.partition: the first argument", draft, "tw.Draft")
  options = check.options("tw.steps.partition", options, declared.partition)
  return partition.several(
    draft,
    options,
    { { dilation = options.dilation, productivity = options.productivity } }
  )[1]
end

return partition
