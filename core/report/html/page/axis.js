// A chart's scales and their ticks.

/** @typedef {{ log?: boolean, whole?: boolean, fromZero?: boolean }} AxisKind */
/** @typedef {{ place: (value: number) => number, ticks: number[] }} Axis */

/** @param {number} low @param {number} high @param {number} count @param {boolean} whole */
function evenTicks(low, high, count, whole) {
  const rough = Math.max((high - low) / count, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** @param {number} low @param {number} high @param {number} count */
function logTicks(low, high, count) {
  const ticks = [];
  const factors = Math.log10(high / low) * 3 > count + 1 ? [1] : [1, 2, 5];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); ++power) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  const inside = ticks.filter((tick) => tick >= low && tick <= high);
  return inside.length >= 3 ? inside : evenTicks(low, high, count, false);
}

/** It spans the values, which are finite, with a margin.
 * @param {number[]} values @param {AxisKind} kind @param {number} from @param {number} to @param {number} count
 * @returns {Axis} */
export function makeAxis(values, { log = false, whole = false, fromZero = false }, from, to, count) {
  const along = log ? Math.log : (/** @type {number} */ value) => value;
  const least = fromZero ? 0 : along(values.reduce((one, other) => Math.min(one, other)));
  const most = along(values.reduce((one, other) => Math.max(one, other)));
  const margin = most > least ? (most - least) * (whole ? 0.02 : 0.07) : Math.abs(most) * 0.05 || 1;
  const low = fromZero ? 0 : least - margin;
  const high = most + margin;
  const ticks = log ? logTicks(Math.exp(low), Math.exp(high), count) : evenTicks(low, high, count, whole);
  return {
    place: (value) => from + ((along(value) - low) / (high - low)) * (to - from),
    ticks: ticks.filter((tick) => tick >= 0 || least < 0),
  };
}

/** @param {number} value */
export function tickText(value) {
  const [divisor, suffix] =
    Math.abs(value) >= 1e6 ? [1e6, "M"] : Math.abs(value) >= 1e4 ? [1e3, "k"] : [1, ""];
  return `${Number((value / divisor).toPrecision(7))}${suffix}`.replace("-", "−");
}
