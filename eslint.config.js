import js from "@eslint/js";
import globals from "globals";

const page = "src/JmaVil.Web/Viewer/page/**";

export default [
  { ignores: ["**/bin/", "**/obj/", "artifacts/", "data/"] },
  js.configs.recommended,
  { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { ignores: [page], languageOptions: { globals: globals.node } },
  {
    files: [page],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTML"].map((property) => ({
          property,
          message: "Text from files and from the server must stay text. Build elements instead.",
        })),
      ],
    },
  },
];
