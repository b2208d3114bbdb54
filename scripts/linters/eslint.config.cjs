// Paths are from the top of the repository, where scripts/lint-js runs ESLint.
const fs = require("node:fs");
const js = require("@eslint/js");
const globals = require("globals");

const PAGE = "tb/page";
const scripts = fs.readdirSync(PAGE, { recursive: true }).filter((name) => name.endsWith(".js")).map((name) => `${PAGE}/${name}`);

function exportsOf(script) {
  const list = fs.readFileSync(script, "utf8").match(/\/\* exported ([^*]*)\*\//);
  return list?.[1].match(/\w+/g) ?? [];
}

// A page's scripts are joined into one, so each may use what the others list as exported.
// TypeScript checks that they are in the same page.
function pageConfig(script) {
  const shared = scripts.filter((other) => other !== script).flatMap(exportsOf);
  return {
    files: [script],
    languageOptions: {
      sourceType: "script",
      parserOptions: { ecmaFeatures: { impliedStrict: true } },
      globals: { ...globals.browser, smolToml: "readonly", ...Object.fromEntries(shared.map((name) => [name, "readonly"])) },
    },
  };
}

module.exports = [js.configs.recommended, ...scripts.map(pageConfig), { files: ["**/*.cjs"], languageOptions: { globals: globals.node } }];
