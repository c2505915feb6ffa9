local aggregate = require("tilewright.model.aggregate")

describe("aggregates", function()
  local values, members = { 4, false, 1, 10, false, 2.5 }, { { 1, 2, 3, 4 }, { 5 }, { 6 } }

  it("leave out missing values", function()
    for how, expected in pairs({
      sum = { 15, false, 2.5 },
      mean = { 5, false, 2.5 },
      median = { 4, false, 2.5 },
      min = { 1, false, 2.5 },
      max = { 10, false, 2.5 },
      count = { 3, 0, 1 },
    }) do
      assert.same(expected, aggregate.of(values, members, how), how)
    end
  end)

  it("keep a sum of whole numbers whole, and never let it wrap around", function()
    assert.equal("integer", math.type(aggregate.of({ 1, 2 }, { { 1, 2 } }, "sum")[1]))
    assert.same({ 2 ^ 63 }, aggregate.of({ 1 << 62, 1 << 62 }, { { 1, 2 } }, "sum"))
  end)

  it("weigh only the values that have a weight", function()
    local weights = { 3, 100, false, 1, 1, 0 }
    assert.same({ 5.5, false, false }, aggregate.weighted_mean(values, members, weights))
    assert.is_nil(aggregate.first_negative(weights))
    assert.equal(3, aggregate.first_negative({ 0, false, -1, -2 }))
  end)
end)
