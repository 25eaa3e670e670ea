// The efficiency judge's verdict: what the change costs at equal quality, for the suite and for each clip.
import { faint, headlines, html, noteList, section } from "page/dom.js";
import { signed } from "page/format.js";
import { table } from "page/table.js";

/** @import { Column } from "page/table.js" */

const VERDICTS = {
  identical: "Identical: every encode is the one that was recorded",
  same: "The same, within the tolerance or the noise",
  better: "Better",
  worse: "Worse",
};

/** @param {number} value */
const percent = (value) => `${Math.abs(value) < 0.05 ? "0.0" : signed(value, 1)}%`;

/** @param {Estimate} cost */
const interval = ({ low, high }) => (low === high ? "exact" : `${percent(low)} to ${percent(high)}`);

/** @param {Change} change */
export const changeTitle = (change) => VERDICTS[change.verdict];

/** @param {string[] | undefined} reasons */
export const reasonList = (reasons = []) =>
  reasons.length > 0 &&
  html(
    "ul",
    { class: "reasons" },
    reasons.map((reason) => html("li", {}, reason)),
  );

/** @param {Change} change */
export function changeSummary(change) {
  if (change.verdict === "identical") return [];
  const figures = Object.entries(change.bd_rate).map(([metric, cost]) => ({
    label: `Bytes at equal ${metric}`,
    text: percent(cost.percent),
    detail: cost.low === cost.high ? "exact" : `interval ${interval(cost)}`,
  }));
  return [headlines(figures), !change.passed && reasonList(change.reasons), noteList(change.notes)];
}

/** @param {Estimate | undefined} cost */
function costCell(cost) {
  if (!cost) return "–";
  const tone = cost.low > 0 ? "loss" : cost.high < 0 ? "gain" : "noise";
  return html("div", { class: tone }, percent(cost.percent), html("small", {}, interval(cost)));
}

/** @param {Change} change */
export function clipSection(change) {
  if (change.verdict === "identical") return null;
  const metrics = Object.keys(change.bd_rate);
  /** @type {Column<ClipChange>[]} */
  const columns = [
    { title: "Clip", cell: (clip) => html("span", { class: "name" }, clip.name), key: (clip) => clip.name },
    ...metrics.map((metric) => ({
      title: `BD-rate by ${metric}`,
      numeric: true,
      cell: (/** @type {ClipChange} */ clip) => costCell(clip.bd_rate[metric]),
      key: (/** @type {ClipChange} */ clip) => clip.bd_rate[metric]?.percent ?? NaN,
    })),
    {
      title: "bytes",
      numeric: true,
      cell: (clip) => percent(clip.bytes_percent),
      key: (clip) => clip.bytes_percent,
    },
    {
      title: "pqr_mean",
      numeric: true,
      cell: (clip) => percent(clip.pqr_mean_percent),
      key: (clip) => clip.pqr_mean_percent,
    },
  ];
  const cost = (/** @type {ClipChange} */ clip) => clip.bd_rate[metrics[0]].percent;
  return section(
    "Clips",
    table(
      "Clips",
      columns,
      [...change.clips].sort((one, other) => cost(other) - cost(one)),
    ).element,
    faint("Below 0 is a saving. A grey figure is within the noise of changed decisions."),
  );
}
