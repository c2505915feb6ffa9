-- The class of a candidate, to which the search and the figures add methods.
local check = require("tilewright.base.check")

---One layout that a method found.
---@class tw.Candidate
---@field rank integer
---@field score number lower is better
---@field costs { name: string, value: number, share: number }[] the shares add up to the score
---@field measures table<string, number> with `crossings` and `escaped` if the snake made it
---@field options table<string, any> the choices that made its largest land mass
---@field drafts tw.Draft[] of each land mass, in the coordinates of the tiles
---@field package _task table as the measures take it
---@field package _from tw.Candidates
local Candidate = check.class("tw.Candidate")

return Candidate
