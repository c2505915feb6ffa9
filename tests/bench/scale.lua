-- Each method on synthetic maps of 3,000 and 30,000 regions, as whole processes.
local tools = require("tools")

-- With the most times the time that it may take, and the measure of its quality.
for _, case in ipairs({
  { "compact", "tiles %s --method compact", 30 },
  { "hybrid", "hybrid %s --value a", 30, "D" },
  { "hierarchy", "hierarchy %s --zones zone=spatial --value a", 30, "D" },
  { "centroid", "tiles %s --method centroid", 15, "loss" },
  { "snake", "tiles %s --method snake", 15, "loss" },
  { "coherent", "tiles %s --method coherent", 15, "loss" },
  { "auto", "tiles %s", 15, "loss" },
  { "area tree", "glyphs %s --values a,b,c -o " .. tools.folder .. "/glyphs.svg", 15 },
}) do
  local name, command, most, measure = table.unpack(case)
  local seconds, memory, quality = {}, {}, {}
  for i, count in ipairs({ 3000, 30000 }) do
    local output
    output, seconds[i], memory[i] =
      tools.run("%s " .. command .. " -q", tools.program, tools.synthetic(count))
    quality[i] = measure and tonumber(output:match(measure .. " (%S+)"))
  end
  local time, room = seconds[2] / seconds[1], memory[2] / memory[1]
  local worse = measure and (quality[2] / quality[1]) ^ (measure == "D" and -1 or 1) or 1
  tools.expect(
    "target",
    ("%s: time %d, memory 12, quality 1.15"):format(name, most),
    time <= most and room <= 12 and worse <= 1.15,
    "%.1f to %.1f s: %.1f; %.0f to %.0f MB: %.1f%s",
    seconds[1],
    seconds[2],
    time,
    memory[1],
    memory[2],
    room,
    measure and ("; %s %.3f to %.3f"):format(measure, quality[1], quality[2]) or ""
  )
end
