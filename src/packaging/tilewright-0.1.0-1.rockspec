-- In the source tree, after `make setup`: luarocks --lua-version 5.4 make src/packaging/*.rockspec
rockspec_format = "3.0"
package = "tilewright"
version = "0.1.0-1"
source = { url = "tilewright-0.1.0.tar.gz" } -- from `make dist`
description = { summary = "Grid maps and multivariate glyph maps" }
supported_platforms = { "linux" }
dependencies = { "lua ~> 5.4" }
build = {
  type = "make",
  variables = { CFLAGS = "$(CFLAGS)" },
  install_variables = {
    PREFIX = "$(PREFIX)",
    LUA_MODULES = "$(LUADIR)",
    C_MODULES = "$(LIBDIR)",
    SHARE = "$(LUADIR)/tilewright",
  },
}
