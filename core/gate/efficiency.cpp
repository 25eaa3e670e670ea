#include "gate/efficiency.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "gate/artefacts.h"

namespace vdmcheck {
namespace {

using Guard = GuardFailure::Guard;

// All in percent. docs/judging.md has the evidence. A case by itself:
constexpr double kGrossBdRate = 20;
constexpr double kGrossChromaFall = 60;
constexpr double kGrossQualityFall = 100;
// One clip among others:
constexpr double kClipBdRate = 5;
constexpr double kClipBdRateIfBetter = 8;
constexpr double kClipQualityFall = 10;
// The suite. The noise of one encode's chroma is added, over the root of their number.
constexpr double kQualityFall = 5;
constexpr double kChromaFall = 13;
constexpr double kChromaNoise = 13;

// A loss of this many percent should be caught nine times in ten, which takes this many margins.
constexpr double kLossToSee = 3;
constexpr double kMarginsToSee = 1.5;

struct Clip {
  std::string name;
  std::vector<RdPair> points;
};

template <class Range, class Value>
double mean_over(const Range& range, Value value) {
  double sum = 0;
  for (const auto& item : range) sum += value(item);
  return sum / static_cast<double>(range.size());
}

double bytes_growth(const RdPair& rd) {
  return std::log(rd.test.get(Metric::bytes).value() / rd.anchor.get(Metric::bytes).value());
}

std::string bd_rate_reason(const BdEstimate& rate, const Metric& quality) {
  return fmt::format("{:.1f}% {} bytes at equal {}", std::abs(rate.percent),
                     rate.percent > 0 ? "more" : "fewer", info(quality).name);
}

std::string chroma_reason(double percent) {
  return fmt::format("chroma pays for luma: its errors grew {:.0f}% more than the picture's", percent);
}

std::string quality_reason(double percent) {
  return fmt::format("quality fell with no clear gain in efficiency: pqr_mean rose by {:.1f}%", percent);
}

// None unless every case has its RD points.
std::optional<std::vector<Clip>> gather_clips(const VerdictRequest& request,
                                              std::span<const CaseResult> results) {
  std::map<std::string_view, const CaseResult*> by_name;
  for (const CaseResult& result : results) by_name[result.name] = &result;
  std::vector<Clip> clips;
  std::map<std::string, size_t> indices;
  for (const std::string& name : request.cases) {
    const CaseResult* result = by_name[name];
    const RdPair* rd = result != nullptr ? result->rd_pair() : nullptr;
    if (rd == nullptr) return std::nullopt;
    const auto [index, is_new] = indices.emplace(rd->clip, clips.size());
    if (is_new) clips.push_back({rd->clip});
    clips[index->second].points.push_back(*rd);
  }
  if (clips.empty()) return std::nullopt;
  return clips;
}

std::optional<LogBdRate> suite_bd_rate(const std::vector<Clip>& clips, const Metric& quality) {
  std::vector<LogBdRate> rates;
  for (const Clip& clip : clips) {
    const std::optional<LogBdRate> rate = clip_bd_rate(clip.points, quality);
    if (!rate) return std::nullopt;
    rates.push_back(*rate);
  }
  return mean_bd_rate(rates);
}

// Each clip counts once, however many rates it has.
template <class Figure>
double mean_over_clips(const std::vector<Clip>& clips, Figure figure) {
  return mean_over(clips, [figure](const Clip& clip) { return mean_over(clip.points, figure); });
}

ClipChange change_of(std::string name, const std::vector<Clip>& clips) {
  ClipChange change{.name = std::move(name),
                    .bytes_percent = percent_of(mean_over_clips(clips, bytes_growth)),
                    .pqr_percent = percent_of(mean_over_clips(clips, quality_fall))};
  for (const auto& [quality, value] : clips.front().points.front().test) {
    if (!info(quality).rd) continue;
    if (const auto rate = suite_bd_rate(clips, quality)) change.bd_rate[quality] = estimate(*rate);
  }
  const double time =
      mean_over_clips(clips, [](const RdPair& rd) { return std::log(rd.time_ratio.value_or(NAN)); });
  if (std::isfinite(time)) change.time_ratio = std::exp(time);
  return change;
}

// The figures of each clip, each class and the whole.
Change tabulate(const std::vector<Clip>& clips) {
  const ClipChange whole = change_of("", clips);
  Change change{.bd_rate = whole.bd_rate, .time_ratio = whole.time_ratio};
  std::map<std::string, std::vector<Clip>> classes;
  for (const Clip& clip : clips) {
    const std::string& name = clip.points.front().clip_class;
    change.clips.emplace_back(change_of(clip.name, {clip})).clip_class = name;
    if (!name.empty()) classes[name].push_back(clip);
  }
  for (const auto& [name, members] : classes) change.classes.push_back(change_of(name, members));
  return change;
}

Outcome outcome_of(const BdEstimate& rate, double tolerance) {
  if (rate.percent > tolerance && rate.low > 0) return Outcome::worse;
  return rate.percent < -tolerance && rate.high < 0 ? Outcome::better : Outcome::same;
}

// The first of the gated metrics decides; a later one can only make it worse.
void judge_bd_rates(const VerdictRequest& request, Change& change) {
  bool decided = false;
  for (const auto& [quality, tolerance] : request.tolerances) {
    const BdEstimate& rate = change.bd_rate.at(quality);
    const Outcome outcome = outcome_of(rate, tolerance);
    if (outcome == Outcome::worse) {
      change.reasons.push_back(fmt::format("the suite takes {}, beyond the tolerance of {}%",
                                           bd_rate_reason(rate, quality), tolerance));
    }
    if (!decided || outcome == Outcome::worse) change.outcome = outcome;
    decided = true;
  }
}

bool has_failed(std::span<const CaseResult> results, std::string_view clip, Guard guard) {
  return std::ranges::any_of(results, [&](const CaseResult& result) {
    if (!result.assessment) return false;
    const Verdict& verdict = result.assessment->verdict;
    return verdict.rd && verdict.rd->clip == clip &&
           std::ranges::count(verdict.guards, guard, &GuardFailure::guard) > 0;
  });
}

// Where the average is worse already, it has hidden nothing.
void guard_clips(const VerdictRequest& request, const std::vector<Clip>& clips,
                 std::span<const CaseResult> results, Change& change) {
  const Outcome average = change.outcome;
  if (average == Outcome::worse) return;
  const auto [quality, tolerance] = *request.tolerances.begin();
  const double most = std::max(average == Outcome::better ? kClipBdRateIfBetter : kClipBdRate, 2 * tolerance);
  for (const ClipChange& clip : change.clips) {
    const BdEstimate& rate = clip.bd_rate.at(quality);
    if (rate.low > most && !has_failed(results, clip.name, Guard::clip))
      change.reasons.push_back(
          fmt::format("{}: this one clip takes {}", clip.name, bd_rate_reason(rate, quality)));
  }

  const double chroma = percent_of(mean_over_clips(clips, chroma_fall));
  if (chroma > kChromaFall + kChromaNoise / std::sqrt(static_cast<double>(request.cases.size())))
    change.reasons.push_back(chroma_reason(chroma));

  if (average == Outcome::better) return;
  if (const double fall = percent_of(mean_over_clips(clips, quality_fall)); fall > kQualityFall) {
    change.reasons.push_back(quality_reason(fall));
    return;
  }
  for (const ClipChange& clip : change.clips) {
    if (clip.pqr_percent > kClipQualityFall && clip.bd_rate.at(quality).high >= 0 &&
        !has_failed(results, clip.name, Guard::quality)) {
      change.reasons.push_back(fmt::format("{}: {}", clip.name, quality_reason(clip.pqr_percent)));
    }
  }
}

// Those that name a frame come first, as a fault there explains the rest.
void add_case_guards(std::span<const CaseResult> results, Change& change) {
  ptrdiff_t placed = 0;
  for (const CaseResult& result : results) {
    if (!result.assessment) continue;
    for (const GuardFailure& failure : result.assessment->verdict.guards) {
      change.reasons.insert(failure.frame ? change.reasons.begin() + placed++ : change.reasons.end(),
                            fmt::format("{}: {}", result.name, failure.reason));
    }
  }
}

std::optional<std::string> disagreement_note(const VerdictRequest& request, const BdEstimates& rates) {
  if (!rates.contains(Metric::psnr_y_mean)) return std::nullopt;
  const double tolerance = request.tolerances.begin()->second;
  const BdEstimate& pqr = rates.at(Metric::pqr_mean);
  const BdEstimate& psnr = rates.at(Metric::psnr_y_mean);
  const bool apart = pqr.low > psnr.high || psnr.low > pqr.high;
  const bool opposed = pqr.percent * psnr.percent < 0;
  if (outcome_of(pqr, tolerance) == outcome_of(psnr, tolerance) || !(apart || opposed)) return std::nullopt;
  return fmt::format("PSNR disagrees with PQR: {}, but {}.", bd_rate_reason(psnr, Metric::psnr_y_mean),
                     bd_rate_reason(pqr, Metric::pqr_mean));
}

std::optional<std::string> detectable_loss_note(const LogBdRate& rate, size_t clips) {
  const double visible = percent_of(kMarginsToSee * rate.margin());
  if (visible <= kLossToSee) return std::nullopt;
  const double by_noise = kMarginsToSee * LogBdRate{.noise = rate.noise}.margin();
  if (percent_of(by_noise) <= kLossToSee) {
    return fmt::format(
        "Quality moved so far along the rate curve that a loss below {:.1f}% could hide. A sweep of four "
        "rates "
        "would see {}%.",
        visible, kLossToSee);
  }
  const double times = std::pow(by_noise / std::log1p(kLossToSee / 100), 2);
  const auto more = static_cast<size_t>(std::ceil(times * static_cast<double>(clips))) - clips;
  return fmt::format(
      "The suite is too small to see a loss of {}%: one below {:.1f}% could pass as noise. Add {} like "
      "these, "
      "or use longer clips or a sweep of more rates.",
      kLossToSee, visible, counted(std::max<size_t>(more, 1), "more clip"));
}

void require_figures(const RdPair& rd, const Gate& gate) {
  for (const Metric metric : {Metric::pqr_mean, Metric::bytes}) {
    if (!rd.test.get(metric)) {
      throw Error("the efficiency judge needs {}, which {}", info(metric).name,
                  metric == Metric::bytes ? "is known only if the whole test is measured, from a file"
                                          : "comes from 'jnd' among the metrics");
    }
  }
  std::vector<Metric> needed = {Metric::pqr_mean, Metric::bytes};
  if (gate.rules.gates_psnr_efficiency) needed.push_back(Metric::psnr_y_mean);
  for (const Metric& metric : needed) {
    if (!rd.test.get(metric))
      throw Error("'bd_rate' gates {}, which does not apply to these inputs", info(metric).name);
    if (!rd.anchor.get(metric))
      throw Error("the baseline has no {}.\nRecord it again: {}", info(metric).name, gate.how_to_record);
  }
}

}  // namespace

void guard_case(const Measurement& measurement, const Record& now, const Gate& gate, Verdict& verdict) {
  const Record& recorded = gate.baseline ? *gate.baseline : now;
  RdPair& rd = verdict.rd.emplace(make_rd_pair(gate.clip, recorded, now, gate.other_rates));
  rd.clip_class = gate.clip_class;
  require_figures(rd, gate);
  if (!gate.baseline) {
    // What is being recorded: an estimate of the noise that later changes will have.
    rd.match = Match::none;
  }
  estimate_alone(rd);
  if (!gate.baseline) return;
  const auto fail = [&verdict](Guard guard, std::string reason) {
    verdict.guards.push_back({guard, std::move(reason)});
  };
  if (gate.rules.gates_pqr_efficiency && rd.bd_rate.low > kGrossBdRate)
    fail(Guard::clip, "this case takes " + bd_rate_reason(rd.bd_rate, Metric::pqr_mean));
  if (rd.match != Match::none) return;

  if (auto artefact = find_artefact(measurement, recorded, rd))
    verdict.guards.insert(verdict.guards.begin(), *artefact);
  if (!recorded.has_probes() || !now.has_probes()) {
    verdict.notes.push_back(
        now.has_probes()
            ? "The baseline has no probes, so only gross artefacts were looked for. Record it again to find "
              "all."
            : "Only gross artefacts were looked for, as the probes need code values that can be compared.");
  }
  if (is_lossless(rd.anchor)) {
    if (!is_lossless(rd.test)) fail(Guard::quality, "quality fell: it was lossless, and is not now");
    return;
  }
  if (const double fall = percent_of(quality_fall(rd)); fall > kGrossQualityFall)
    fail(Guard::quality, fmt::format("quality fell: pqr_mean rose by {:.0f}%", fall));
  if (const double fall = percent_of(chroma_fall(rd)); fall > kGrossChromaFall)
    fail(Guard::chroma, chroma_reason(fall));
}

std::vector<std::string> same_code_warnings(std::span<const CaseResult> results) {
  std::set<std::string> warnings;
  for (const CaseResult& result : results) {
    if (const RdPair* rd = result.rd_pair(); rd != nullptr && !rd->warning.empty())
      warnings.insert(rd->warning);
  }
  return {warnings.begin(), warnings.end()};
}

size_t reused_anchors(std::span<const CaseResult> results) {
  return std::ranges::count_if(results, [](const CaseResult& result) {
    return result.rd_pair() != nullptr && result.rd_pair()->is_anchor_reused;
  });
}

std::optional<Change> judge_change(const VerdictRequest& request, std::span<const CaseResult> results) {
  const auto clips = gather_clips(request, results);
  if (!clips) return std::nullopt;
  Change change = tabulate(*clips);
  for (const auto& [quality, tolerance] : request.tolerances) {
    if (!change.bd_rate.contains(quality)) return std::nullopt;
  }
  judge_bd_rates(request, change);
  guard_clips(request, *clips, results, change);
  add_case_guards(results, change);
  if (!change.reasons.empty()) change.outcome = Outcome::worse;
  const auto is_recorded = [](const Clip& clip) {
    return std::ranges::all_of(clip.points, [](const RdPair& point) { return point.match == Match::encode; });
  };
  if (change.outcome == Outcome::same && std::ranges::all_of(*clips, is_recorded))
    change.outcome = Outcome::identical;

  change.warnings = same_code_warnings(results);
  if (const size_t reused = reused_anchors(results); reused > 0 && change.outcome != Outcome::identical) {
    change.notes.push_back(
        fmt::format("The anchor of {} was reused from an earlier run. --no-reuse runs it again.",
                    counted(reused, "case")));
  }
  const Metric deciding = request.tolerances.begin()->first;
  if (auto note = disagreement_note(request, change.bd_rate)) change.notes.push_back(*note);
  if (change.outcome == Outcome::same) {
    if (auto note = detectable_loss_note(suite_bd_rate(*clips, deciding).value(), clips->size()))
      change.notes.push_back(*note);
  } else if (change.outcome == Outcome::better) {
    change.reasons.push_back("the suite takes " + bd_rate_reason(change.bd_rate.at(deciding), deciding));
    if (request.against.empty())
      change.notes.push_back(
          "Record the baseline again, so that a regression cannot hide behind this gain: " +
          request.how_to_record);
  }
  change.passed =
      change.outcome != Outcome::worse && !(change.outcome == Outcome::better && request.fails_if_stale);
  return change;
}

std::optional<std::string> too_small_note(const VerdictRequest& request,
                                          std::span<const CaseResult> results) {
  const auto clips = gather_clips(request, results);
  if (!clips) return std::nullopt;
  return detectable_loss_note(suite_bd_rate(*clips, Metric::pqr_mean).value(), clips->size());
}

}  // namespace vdmcheck
