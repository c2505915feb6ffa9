-- The call that grows shapes.
return { ["geometry.buffer"] = { require("support.init").squares("ab"):shapes(), 0.5 } }
