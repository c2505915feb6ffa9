-- What stock Lua 5.4 finds for `require("tilewright")`, and for each module of primitives: this file
-- is installed under all their names. The library holds the rest of the sources.
require("tilewright.native")
return (package.preload[...] or package.preload.tilewright)()
