import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/node_modules", "**/test-results"] },
  js.configs.recommended,
  { files: ["www/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["www/offline.js"], languageOptions: { globals: globals.serviceworker } },
  // Tests and benchmarks run in Node, and hand functions to the browser.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
