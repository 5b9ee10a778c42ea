import { globSync, readFileSync } from "node:fs";

import js from "@eslint/js";
import globals from "globals";

// Scripts that are older than these checks start with this line, which tsc obeys too.
const isUnchecked = (file) => readFileSync(file, "utf8").startsWith("// @ts-nocheck");

export default [
  { ignores: [".venv/", "build/", ...globSync("tmda/**/*.js").filter(isUnchecked)] },
  js.configs.recommended,
  { files: ["tmda/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
