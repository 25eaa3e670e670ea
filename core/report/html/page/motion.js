// One clip's motion, and what compensating for it leaves.
import { THINNED } from "page/case.js";
import { chart, chartGrid } from "page/chart.js";
import { factList, faint, headlines, html, noteList, section } from "page/dom.js";
import { counted, describeInput, fixed, methodFacts } from "page/format.js";
import { frameViewer } from "page/viewer.js";

/** @param {Motion} motion @param {string} title @param {string} unit @param {[string, string, string][]} lines */
function residualChart({ series }, title, unit, lines) {
  return chart({
    title,
    x: { label: "frame", whole: true },
    y: { label: unit, fromZero: unit !== "dB" },
    lines: lines
      .filter(([name]) => series[name].length > 0)
      .map(([name, label, tone]) => ({
        label,
        tone,
        points: series[name],
        describe: (i) =>
          `${label}, frame ${series[name][i][0]}: ${fixed(series[name][i][1], unit === "dB" ? 3 : 0)} ${unit}`,
      })),
  });
}

/** @param {Motion} motion */
export function motionView(motion) {
  const { clip, search, total } = motion;
  const { encoder } = total;
  return [
    html("h1", {}, `Motion in ${clip.path}`),
    headlines([
      {
        label: "PSNR without motion",
        text: `${fixed(total.psnr_before, 3)} dB`,
        detail: `SAD ${fixed(total.sad_before, 0)}`,
      },
      {
        label: "PSNR after compensation",
        text: `${fixed(total.psnr_after, 3)} dB`,
        detail: `SAD ${fixed(total.sad_after, 0)}`,
      },
      ...(encoder
        ? [
            {
              label: "Encoder's SAD over the search's",
              text: fixed(encoder.ratio, 3),
              detail: `on ${counted(encoder.frames, "frame")}, as decoded`,
            },
          ]
        : []),
    ]),
    noteList(motion.notes),
    frameViewer(motion, "the page has reached its size limit", { arrows: true }),
    section(
      "By frame",
      motion.thinned && faint(THINNED),
      chartGrid([
        residualChart(motion, "PSNR of the prediction", "dB", [
          ["psnr_after", "compensated", "main"],
          ["psnr_before", "without motion", "baseline"],
        ]),
        residualChart(motion, "Sum of absolute differences", "codes", [
          ["sad_after", "compensated", "main"],
          ["sad_before", "without motion", "baseline"],
          ["encoder_sad", "encoder's vectors", "tone-1"],
        ]),
      ]),
    ),
    section(
      "Conditions",
      factList([
        ["Clip", describeInput(clip)],
        ["Length", counted(motion.frame_count, "frame")],
        ["Search", `${search.block}×${search.block} blocks, within ${counted(search.range, "pixel")}`],
        ...methodFacts(motion),
      ]),
    ),
  ];
}
