// The stages of the vision model, a sheet at a time.
import { pictureUrl } from "page/assets.js";
import { choice, faint, html } from "page/dom.js";
import { describePlace } from "page/format.js";

const LEVELS = /** @type {const} */ (["stage", "channel", "side"]);

/** @param {Stages} stages @param {(index: number) => void} [ask] for a sheet that is not drawn yet */
export function stageBrowser({ frame, window, sheets }, ask) {
  let chosen = sheets.find((sheet) => sheet.asset !== undefined) ?? sheets[0];
  const picture = html("img");
  const rows = LEVELS.map(() => html("div"));

  /** Shows it, and lists anew the choices from `level` on. @param {Stages["sheets"][0]} sheet @param {number} level */
  function show(sheet, level) {
    chosen = sheet;
    if (sheet.asset === undefined) ask?.(sheets.indexOf(sheet));
    else picture.src = pictureUrl(sheet.asset);
    picture.alt = LEVELS.map((name) => sheet[name])
      .filter(Boolean)
      .join(", ");
    for (let i = level; i < LEVELS.length; ++i) {
      const name = LEVELS[i];
      const peers = sheets.filter((other) =>
        LEVELS.slice(0, i).every((above) => other[above] === sheet[above]),
      );
      const values = [...new Set(peers.map((other) => other[name]))].filter(Boolean);
      /** @param {string} value */
      const choose = (value) => {
        const likeness = (/** @type {typeof sheet} */ other) =>
          LEVELS.filter((key) => other[key] === chosen[key]).length;
        show(
          peers
            .filter((other) => other[name] === value)
            .sort((one, other) => likeness(other) - likeness(one))[0],
          i + 1,
        );
      };
      rows[i].hidden = values.length === 0;
      rows[i].replaceChildren(
        choice(
          name,
          values.map((value) => [value, value.replace("test-less-reference", "test − reference")]),
          sheet[name],
          choose,
        ).element,
      );
    }
  }

  show(chosen, 0);
  return [
    faint(`Frame ${frame}, ${describePlace(window)}. The finest level of the pyramid is at the left.`),
    html("div", { class: "toolbar" }, rows),
    html("div", { class: "sheet" }, picture),
  ];
}
