const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { ignores: ["build/**", ".*/**"] },
  js.configs.recommended,
  { files: ["**/*.mjs", "**/*.cjs"], languageOptions: { globals: globals.node } },
  {
    files: ["lua/**/*.js", "tests/browser/*", "tests/bench/*.cjs"],
    languageOptions: { globals: globals.browser },
  },
];
