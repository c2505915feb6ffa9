-- Packed arrays, against plain lists, and the tables that are kept in them.
local arrays = require("tilewright.base.arrays")
local lists = require("tilewright.base.lists")
local support = require("support.init")
local tw = require("tilewright")

local ITEMS = { "", "a", "a\0b", "1", 1, -1, 1 << 31, math.mininteger, 2.5, false }

describe("an array", function()
  it("reads like a list, and cannot change", function()
    local array = arrays.of({ "a", 2, 2.5 })
    assert.same({ 3, "a 2 2.5" }, { #array, table.concat(array, " ") })
    assert.same({ "a", 2, 2.5 }, { table.unpack(array) })
    assert.same({ 2 }, { array[2.0], array[0], array[4], array["1"], array[1.5] })
    assert.has_error(function()
      array[1] = "b"
    end)
  end)

  it("picks, groups and finds as lists do", function()
    math.randomseed(5)
    for trial = 1, 100 do
      local function random_list()
        return lists.fill(math.random(0, 30), function()
          if trial % 2 == 0 then
            return math.random(6)
          end
          return ITEMS[math.random(#ITEMS)]
        end)
      end
      local list, other = random_list(), random_list()
      local group_of, members, distinct = lists.group(list)
      local found, groups = arrays.distinct(arrays.of(list))
      assert.same({ distinct, group_of }, { arrays.list(found), arrays.list(groups) })
      assert.same(members, arrays.list(arrays.members(groups, #found)))
      assert.same(list, arrays.list(arrays.pick(found, groups)))
      for i, position in ipairs(arrays.find(list, other)) do
        assert.equal(lists.index(other, list[i]) or 0, position)
      end
    end
  end)

  it("is filled across its batches", function()
    local thirds = arrays.where(50000, function(position)
      return position % 3 == 0
    end)
    assert.same({ 16666, 16386, 49998 }, { #thirds, thirds[5462], thirds[16666] })
  end)
end)

describe("a map's joined columns", function()
  it("come out as plain lists, and can be selected by any whole number", function()
    local map = support.squares("ab"):join(support.file("t.csv", "id,v\na,2\nb,1\n"))
    local values, texts = map:values("v"), map:texts("v")
    table.sort(values)
    table.insert(texts, "3")
    assert.equal('[[1,2],["2","1","3"],[2,1]]', tw.json({ values, texts, map:values("v") }))
    assert.same({ 1 }, map:select({ 4 / 2 }):values("v"))
  end)
end)

describe("delimited text", function()
  it("has its separator found though the sample ends within a quoted cell", function()
    local long = '"' .. ("1,2\n"):rep(70000) .. '"'
    for _, separator in ipairs({ ";", "\t", "|" }) do
      local content = ("id@shape\na@%s\nb@x\n"):format(long):gsub("@", separator)
      assert.same({ "a", "b" }, tw.table(support.file("long.txt", content)):texts("id"))
    end
  end)

  it("has its separator found though a cell holds a lone quote", function()
    local content = 'id;pipe 5";note\na;1;"x,y\nx,y\nx,y\nx,y\nx,y"\nb;2;z\n'
    assert.same({ 1, 2 }, tw.table(support.file("inch.csv", content)):values('pipe 5"'))
  end)

  it("may have full-width digits", function()
    local content = "id,code,v\na,０１,１２．５\nb,１０,－３\nc,１１,４５％\n"
    local rows = tw.table(support.file("wide.csv", content))
    assert.same({ 12.5, -3, 45 }, rows:values("v"))
    assert.equal("０１", rows:row(1).code)
  end)
end)
