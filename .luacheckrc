std = "lua54"
max_line_length = 100
max_comment_line_length = 140 -- a type annotation cannot be wrapped
exclude_files = { "build" }
files["tests/spec"] = { std = "+busted" }
