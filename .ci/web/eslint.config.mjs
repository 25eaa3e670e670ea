import js from "@eslint/js";

// Any of these would let a name or an encoder's output become markup.
const markupProperties = ["innerHTML", "outerHTML", "insertAdjacentHTML", "write", "srcdoc"];

export default [
  js.configs.recommended,
  {
    rules: {
      "no-undef": "off", // the type checker knows the browser's names
      eqeqeq: "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markupProperties.map((property) => ({ property }))],
    },
  },
];
