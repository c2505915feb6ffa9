const js = require("@eslint/js");

module.exports = [
  { ignores: ["build/**", ".*/**"] },
  js.configs.recommended,
  { languageOptions: { globals: { URL: "readonly", console: "readonly", process: "readonly" } } },
  {
    files: ["**/*.cjs"],
    languageOptions: { sourceType: "commonjs" },
  },
];
