std = "lua54"
max_line_length = false -- StyLua wraps all that can be wrapped
exclude_files = { "build" }
files["tests/spec"] = { std = "+busted" }
