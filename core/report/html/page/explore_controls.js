// The controls of a page that is served.
import { choice, html } from "page/dom.js";
import { brief } from "page/format.js";

// More than this many values make a list, and not buttons.
const MOST_BUTTONS = 4;

/** @typedef {{ element: HTMLElement, set: (value: string | number, remark?: string) => void }} Widget */

/** @param {Control} control @param {NonNullable<Control["range"]>} range @param {(value: string) => void} change
 * @returns {Widget & { input: HTMLInputElement }} */
export function rangeWidget({ name, label, unit }, { least, most, step }, change) {
  const input = html("input", { type: "range", name, min: least, max: most, step });
  const output = html("output");
  /** @type {Widget["set"]} */
  const set = (value, remark = "") => {
    input.value = `${value}`;
    output.textContent = `${typeof value === "number" ? brief(value) : value} ${unit}${remark}`;
  };
  input.addEventListener("input", () => {
    set(input.value);
    change(input.value);
  });
  return { element: html("label", { class: "control" }, html("span", {}, label), output, input), set, input };
}

/** @param {Control} control @param {(value: string) => void} change @returns {Widget} */
export function widget(control, change) {
  const { name, label, listed, range } = control;
  if (range) return rangeWidget(control, range, change);
  if (listed.length <= MOST_BUTTONS) {
    const buttons = choice(
      label,
      listed.map((value) => [value, value || "(empty)"]),
      "",
      change,
    );
    return {
      element: html("div", { class: "control" }, html("span", {}, label), buttons.element),
      set: (value) => buttons.set(`${value}`),
    };
  }
  const select = html(
    "select",
    { name },
    listed.map((value) => html("option", { value }, value)),
  );
  select.addEventListener("change", () => change(select.value));
  return {
    element: html("label", { class: "control" }, html("span", {}, label), select),
    set: (value) => (select.value = `${value}`),
  };
}
