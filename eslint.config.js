import js from "@eslint/js";
import globals from "globals";
import { readFileSync } from "node:fs";

// The files that are older than these checks are listed once, for both. Take one off when you rewrite it.
const { exclude } = JSON.parse(readFileSync(new URL("tsconfig.json", import.meta.url)));

export default [
  { ignores: exclude },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
];
