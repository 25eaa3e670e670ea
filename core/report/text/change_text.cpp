#include "report/text/change_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "report/text/layout.h"
#include "report/text/verdict_text.h"
#include "results/status_names.h"

namespace vdmcheck {
namespace {

constexpr size_t kMostReasonsShown = 3;
constexpr size_t kMostClipsShown = 3;

std::string reason_lines(const Change& change, Palette palette) {
  const size_t shown = std::min(change.reasons.size(), kMostReasonsShown);
  std::string text;
  for (size_t i = 0; i < shown; ++i) {
    const size_t others = i + 1 == shown ? change.reasons.size() - shown : 0;
    const std::string more = others > 0 ? fmt::format(" (and {})", counted(others, "more reason")) : "";
    text += folded("  because ", printable_line(change.reasons[i]) + more, palette);
  }
  return text;
}

std::string warning_lines(const Change& change, Palette palette) {
  std::string text;
  for (const std::string& warning : change.warnings)
    text += palette(Ink::warning, trim(folded("WARNING: ", printable_line(warning), palette))) + '\n';
  return text;
}

std::string moved_most_lines(const Change& change, const Metric& quality) {
  if (change.clips.size() < 2) return "";
  const auto percent = [quality](const ClipChange& clip) {
    return clip.bd_rate.contains(quality) ? clip.bd_rate.at(quality).percent : 0;
  };
  std::vector<ClipChange> clips = change.clips;
  std::erase_if(clips,
                [](const ClipChange& clip) { return clip.bytes_percent == 0 && clip.pqr_percent == 0; });
  std::ranges::stable_sort(clips, std::greater(),
                           [&](const ClipChange& clip) { return std::abs(percent(clip)); });
  clips.resize(std::min(clips.size(), kMostClipsShown));
  using enum TextTable::Side;
  TextTable table({left, left, right, left});
  std::string label = "moved most:";
  for (const ClipChange& clip : clips) {
    table.add({std::exchange(label, ""), printable_line(clip.name), shown_percent(percent(clip)),
               fmt::format("(bytes {}, pqr_mean {})", shown_percent(clip.bytes_percent),
                           shown_percent(clip.pqr_percent))});
  }
  return table.lines("  ");
}

}  // namespace

std::string shown_percent(double percent) {
  return std::abs(percent) < 0.05 ? "0.0%" : fmt::format("{:+.1f}%", percent);
}

std::string describe_bd_rate(const BdEstimate& rate, const Metric& quality) {
  std::string text = fmt::format("{} bytes at equal {}", shown_percent(rate.percent), info(quality).name);
  if (rate.low == rate.high) return text;
  return fmt::format("{} (interval {} to {})", text, shown_percent(rate.low), shown_percent(rate.high));
}

std::string_view reused_anchor_remark(std::span<const CaseResult> results) {
  return reused_anchors(results) > 0 ? " (the anchor was reused)" : "";
}

std::string change_text(const RunResults& run, Palette palette) {
  if (!run.owes_verdict()) return "";
  if (!run.change) {
    return fmt::format("verdict: {}, as not every case could be measured\n", palette(Ink::warning, "none"));
  }
  const Change& change = *run.change;
  const std::string verdict = palette(change.passed ? Ink::good : Ink::bad, outcome_name(change.outcome));
  if (change.outcome == Outcome::identical)
    return fmt::format("verdict: {}; every encode is {}{}\n{}", verdict,
                       run.has_anchor() ? "the same on both sides" : "the one that was recorded",
                       reused_anchor_remark(run.cases), warning_lines(change, palette));
  std::string text = fmt::format("verdict: {}, over {}\n", verdict, counted(change.clips.size(), "clip"));
  for (const Metric quality : kEfficiencyMetrics) {
    if (change.bd_rate.contains(quality))
      text += folded("  ", describe_bd_rate(change.bd_rate.at(quality), quality), palette);
  }
  if (change.outcome == Outcome::worse) text += reason_lines(change, palette);
  return text + moved_most_lines(change, run.request.value().tolerances.begin()->first) +
         note_lines(change.notes, "  ", palette) + warning_lines(change, palette);
}

std::string case_bd_rate_text(const CaseResult& result, Palette palette) {
  const RdPair* rd = result.rd_pair();
  if (rd == nullptr) return "";
  return folded(kStatusIndent,
                fmt::format("{}{}",
                            rd->match == Match::encode ? "the same encode as before"
                                                       : describe_bd_rate(rd->bd_rate, Metric::pqr_mean),
                            reused_anchor_remark({&result, 1})),
                palette);
}

}  // namespace vdmcheck
