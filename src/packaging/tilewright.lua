-- What `require("tilewright")` finds in stock Lua 5.4. The library holds the rest of the sources.
require("tilewright.native")
return package.preload.tilewright()
