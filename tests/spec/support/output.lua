-- busted's plain output, with a last line that says how many passed.
return function(options)
  local handler = require("busted.outputHandlers.plainTerminal")(options)
  require("busted").subscribe({ "exit" }, function()
    print(
      ("%d passed, %d failed"):format(
        handler.successesCount,
        handler.failuresCount + handler.errorsCount
      )
    )
    return nil, true
  end)
  return handler
end
