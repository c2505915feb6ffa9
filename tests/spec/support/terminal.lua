-- Starts the program on a real pseudo-terminal, which script(1) provides.
local support = require("support.init")

return function(arguments, before)
  local log = support.file("log", "")
  local command = ("stty cols 100 rows 40; exec %s %s"):format(support.program, arguments)
  local pipe = io.popen(
    ("%s TERM=xterm timeout 200 script -qfec %s /dev/null >%s"):format(
      before or "",
      support.quote(command),
      log
    ),
    "w"
  )
  local session, seen = {}, 0
  function session.type(keys)
    pipe:write(keys):flush()
  end
  function session.expect(text)
    for _ = 1, 3000 do
      local _, last = support.read(log):find(text, seen + 1, true)
      if last then
        local passed = support.read(log):sub(seen + 1, last)
        seen = last
        return passed
      end
      os.execute("sleep 0.02")
    end
    error(("%q never came:\n%s"):format(text, support.read(log)))
  end
  function session.status()
    return (select(3, pipe:close()))
  end
  return session
end
