-- A batch's pictures together: as one PDF, or on an index page.
local check = require("tilewright.base.check")
local files = require("tilewright.base.files")
local lists = require("tilewright.base.lists")
local new_cache = require("tilewright.app.batch.memo")
local render = require("tilewright.native.render")
local text = require("tilewright.base.text")

local collect = {}

---Each job runs again, for its figures, and only one job's are held at a time.
---@param orders tw.Order[]
---@return string
function collect.pdf(orders)
  local waiting, done, pages, cache = {}, 0, 0, new_cache()
  local bytes = render.pages(function()
    while not waiting[1] and done < #orders do
      done = done + 1
      local outcome = require("tilewright.app.batch.job")(orders[done], {
        cache = cache,
        draw = function(figure)
          waiting[#waiting + 1] = not lists.index(waiting, figure._page.picture)
              and figure._page.picture
            or nil
        end,
      })
      if outcome.problem then
        error(outcome.problem, 0)
      end
    end
    pages = pages + #waiting
    return table.remove(waiting, 1)
  end)
  return pages > 0 and bytes or check.fail("no job has a figure, so there is no PDF")
end

---@param path string
---@param from string the page
---@return string
local function link(path, from)
  path, from = files.absolute(path), files.absolute(from):match("^.*/")
  local up = ""
  while path:sub(1, #from) ~= from do
    from, up = from:match("^(.*/)[^/]*/$"), up .. "../"
  end
  return up
    .. path:sub(#from + 1):gsub("[^%w/._~-]", function(byte)
      return ("%%%02X"):format(byte:byte())
    end)
end

local PAGE = [[
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
body { margin: 24px; font: 14px Liberation Sans, Arial, sans-serif; color: #1d1d1f }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(280px, 1fr)); gap: 24px }
figure { margin: 0; overflow-wrap: anywhere } img { width: 100%%; border: 1px solid #e0e0e0 }
</style>
<main>
%s
</main>
]]

---@param path string
---@param entries { caption: string, outputs: string[] }[]
---@return string
function collect.index(path, entries)
  return PAGE:format(
    text.count(#entries, "map"),
    table.concat(
      lists.map(entries, function(entry)
        local links, picture = {}, ""
        for _, output in ipairs(entry.outputs) do
          local kind, address = files.extension(output), link(output, path)
          links[#links + 1] = #links < 8
              and ('<a href="%s">%s</a>'):format(address, text.markup(kind))
            or nil
          if picture == "" and (kind == "png" or kind == "svg" or kind == "gif") then
            picture = ('<a href="%s"><img src="%s" alt="%s" loading="lazy"></a>'):format(
              address,
              address,
              text.markup(entry.caption)
            )
          end
        end
        return ("<figure>%s<figcaption><b>%s</b> %s</figcaption></figure>"):format(
          picture,
          text.markup(entry.caption),
          table.concat(links, " ")
        )
      end),
      "\n"
    )
  )
end

return collect
