-- Text that formats disagree about: non-characters, control characters, and right-to-left scripts.
local support = require("support.init")
local tw = require("tilewright")

local ODD = {
  "\u{ffff}",
  "\u{fffe}",
  "\u{fdd0}",
  "\u{1fffe}",
  "\u{10ffff}",
  "\u{feff}",
  "\u{202e}",
  "\u{2028}",
  "\u{85}",
  "\u{301}",
  "\u{e000}",
  "\u{1f5fa}",
  "\1\27\127",
  "\t\r\n",
  "\0",
  "]]></script>&",
  "\\(%s)",
}

describe("odd text", function()
  it("can be written in every format, as an id, a label, a category and a title", function()
    local features = {}
    for i, odd in ipairs(ODD) do
      features[i] = {
        type = "Feature",
        properties = { id = i .. "a" .. odd .. "b", name = odd, kind = "k" .. odd },
        geometry = { type = "Point", coordinates = { i % 5, i // 5 } },
      }
    end
    local map =
      support.file("m.geojson", tw.json({ type = "FeatureCollection", features = features }))
    local folder = support.folder()
    local title = table.concat(ODD):gsub("%z", "")
    local words = ("tiles %s --id id --name name --colour kind --method compact --tile hex --width 500 --title %s"):format(
      map,
      support.quote(title)
    )
    for format in ("png svg pdf html gif csv hexjson topojson geojson shp"):gmatch("%S+") do
      local result = support.run(("%s --fps 1 -o %s/o.%s"):format(words, folder, format))
      assert.equal(0, result.status, format .. ": " .. result.err)
    end
    for _, code in utf8.codes(support.read(folder .. "/o.svg")) do
      assert(code == 10 or code >= 32 and code & 0xfffe ~= 0xfffe, "XML has no such character")
    end
    support.has(support.shell("pdftotext " .. folder .. "/o.pdf -"), "script")
    assert.equal(#ODD, tw.read(folder .. "/o.geojson").count)
  end)

  it("runs from right to left in SVG if its first letter does, and keeps its place", function()
    local layout = tw.auto(support.squares("ab"), { effort = 0 })
    local function title_element(title)
      local svg = tw.figure({ title = title, tw.draw.tiles(layout) }):render("svg")
      return assert(svg:match("(<text[^>]*)>" .. title))
    end
    support.has(title_element("2020 שלום world"), 'direction="rtl" text-anchor="end"')
    support.has(title_element("مصر Egypt"), 'direction="rtl"')
    assert.is_nil(title_element("world שלום"):find("direction"))
  end)
end)
