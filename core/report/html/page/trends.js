// Metrics over several runs.
import { page } from "page/assets.js";
import { chart, chartGrid } from "page/chart.js";
import { choice, html, noteList, section, svg } from "page/dom.js";
import { counted, describeRun, shown, unitOf, withUnit } from "page/format.js";
import { table } from "page/table.js";

/** @param {Trend} trend */
const finiteValues = (trend) => trend.points.flatMap(([, value]) => (value === null ? [] : [value]));

/** Its height is at least twice the allowance, so that noise looks flat. @param {Trend} trend @param {number} runs */
function sparkline(trend, runs) {
  const low = Math.min(...finiteValues(trend));
  const height = Math.max(Math.max(...finiteValues(trend)) - low, 2 * (trend.allowance ?? 0)) || 1;
  const points = trend.points.flatMap(([run, value]) =>
    value === null ? [] : [`${2 + (run / (runs - 1)) * 136},${22 - ((value - low) / height) * 20}`],
  );
  const tone = trend.move?.worse ? "limit solid" : "main";
  return svg(
    "svg",
    { width: 140, height: 24, "aria-hidden": "true" },
    svg("g", { class: `series ${tone}` }, points.length > 0 && svg("path", { d: `M${points.join("L")}` })),
  );
}

/** The metrics that moved, by the run and the way in which they first did. @param {Case} entry */
function moveLines({ trends = [], status }) {
  /** @type {Map<string, string[]>} */
  const moves = new Map();
  for (const { metric, move } of [...trends].sort(
    (one, other) => (one.move?.run ?? 0) - (other.move?.run ?? 0),
  )) {
    const text = move && `${move.worse ? "Worse" : "Better"} from ${describeRun(move)}`;
    if (text) moves.set(text, [...(moves.get(text) ?? []), metric]);
  }
  const lines = [...moves].map(([text, metrics]) =>
    html("div", {}, text, html("small", {}, metrics.join(", "))),
  );
  if (status === "error") lines.push(html("div", {}, "Not measured in the latest run"));
  return lines.length > 0 ? lines : html("span", { class: "faint" }, "Steady");
}

/** Its day, or its time if all are of one day. @param {RunPage["runs"]} runs @param {number} run */
function runTick(runs, run) {
  const isOneDay = runs.every(({ date }) => date.startsWith(runs[0].date.slice(0, 10)));
  const { date = "", label = "" } = runs[run] ?? {};
  return isOneDay ? label.slice(0, 8) || date.slice(11, 16) : date.slice(5, 10);
}

/** A chart of a value in each run.
 * @param {RunPage["runs"]} runs @param {Series} points @param {(value: Series[0][1]) => string} text
 * @param {Omit<import("page/chart.js").Chart, "x" | "lines">} rest */
export const runChart = (runs, points, text, rest) =>
  chart({
    x: { label: "run", whole: true, text: (run) => runTick(runs, run) },
    lines: [
      {
        label: "runs",
        points,
        tone: "main",
        style: "both",
        describe: (i) => `${describeRun(runs[points[i][0]])}: ${text(points[i][1])}`,
      },
    ],
    ...rest,
  });

/** @param {Trend[]} trends @param {RunPage["runs"]} runs */
export function trendCharts(trends, runs) {
  return chartGrid(
    trends.map(({ metric, points, allowance, move }) => {
      const first = points.at(0)?.[1] ?? null;
      const moved = points.find(([run]) => run === move?.run)?.[1] ?? null;
      const edge =
        first === null || allowance === undefined
          ? null
          : first + allowance * (page.metrics[metric].worse === "higher" ? 1 : -1);
      return runChart(runs, points, (value) => withUnit(metric, value), {
        title: metric,
        y: { label: unitOf(metric) },
        levels: edge === null ? [] : [{ label: "allowance from the first", value: edge, tone: "limit" }],
        marks: move && moved !== null ? [{ x: move.run, y: moved, label: "first moved" }] : [],
      });
    }),
  );
}

/** @param {Case[]} cases @param {string} metric @param {number} runs */
function trendTable(cases, metric, runs) {
  const weight = (/** @type {Case} */ { trends = [] }) =>
    Math.max(0, ...trends.map(({ move }) => (move ? (move.worse ? 2 : 1) : 0)));
  const rows = cases
    .map((entry, index) => ({ entry, index, trend: entry.trends?.find((trend) => trend.metric === metric) }))
    .sort((one, other) => weight(other.entry) - weight(one.entry));
  return table(
    "Trends",
    [
      {
        title: "Case",
        cell: ({ entry, index }) => html("a", { class: "name", href: `#case-${index}` }, entry.name),
        key: ({ entry }) => entry.name,
      },
      { title: "First", numeric: true, cell: ({ trend }) => shown(metric, trend?.points.at(0)?.[1]) },
      { title: metric, cell: ({ trend }) => trend && sparkline(trend, runs) },
      { title: "Last", numeric: true, cell: ({ trend }) => shown(metric, trend?.points.at(-1)?.[1]) },
      {
        title: "Moves beyond a tolerance",
        cell: ({ entry }) => entry.trends && moveLines(entry),
        key: ({ entry }) => -weight(entry),
      },
    ],
    rows,
  ).element;
}

/** @param {RunPage} run */
export function trendSection({ cases, runs, notes }) {
  const strip = html(
    "ol",
    { class: "runs" },
    runs.map((one) => {
      const label = `${describeRun(one)}: ${one.status}`;
      return html("li", { class: one.status, title: label, "aria-label": label });
    }),
  );
  const metrics = Object.keys(page.metrics).filter((metric) =>
    cases.some(({ trends }) => trends?.some((trend) => trend.metric === metric)),
  );
  const holder = html("div");
  const show = (/** @type {string} */ metric) =>
    holder.replaceChildren(trendTable(cases, metric, runs.length));
  if (metrics.length > 0) show(metrics[0]);
  const chooser = choice(
    "Metric",
    metrics.map((metric) => [metric, metric]),
    metrics[0],
    show,
  );
  return section(
    `Trends over ${counted(runs.length, "run")}`,
    strip,
    chooser.element,
    holder,
    noteList(notes),
  );
}
