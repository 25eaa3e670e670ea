#include "gate/artefacts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "gate/place_codes.h"

namespace vdmcheck {
namespace {

using artefact::Probe;
using artefact::Reading;

// A reading may reach `ratio` times the highest of the baseline's that are near it, and `room` more.
struct Allowance {
  double ratio;
  double room;
  std::string_view finding;  // with the value
};

// In the order of Probe. docs/judging.md has the evidence.
constexpr std::array<Allowance, artefact::kProbeNames.size()> kProbeAllowances = {{
    {1.6, 3, "a block whose luma is off by {:.1f} codes"},
    {1.6, 3, "a block whose chroma is off by {:.1f} codes"},
    {1.6, 3, "a block with an RMS error of {:.1f} codes"},
    {1.5, 3.5, "a border with an RMS error of {:.1f} codes"},
    {1.5, 1.5, "a frame whose brightness is off by {:.1f} codes"},
    {1.5, 0.4, "brightness that flickers by {:.2f} codes"},
    {1.6, 0.5, "a repeated frame, which misses motion of {:.1f} times the coding error"},
    {1.5, 0.12, "a plane that is shifted by {:.2f} samples"},
}};
constexpr Allowance kJndAllowance{2, 1, "a place with an error of {:.1f} JNDs"};

// A new coding tool gains by moving bits, so some places lose. A clip that clearly gains gets this much more
// room.
constexpr double kRoomOfAGain = 1.5;

// One value for each cell of a layout, at each step of time.
struct History {
  std::vector<std::vector<float>> steps;
  Size layout;

  // The highest within `reach` steps and `spread` cells.
  float highest_near(int step, int index, int reach, int spread) const {
    const auto around = [](int centre, int by, int count) {
      return std::pair(std::max(centre - by, 0), std::min(centre + by + 1, count));
    };
    const auto [first, end] = around(step, reach, static_cast<int>(steps.size()));
    const auto [top, bottom] = around(index / layout.width, spread, layout.height);
    const auto [left, right] = around(index % layout.width, spread, layout.width);
    float highest = 0;
    for (int time = first; time < end; ++time) {
      for (int y = top; y < bottom; ++y) {
        for (int x = left; x < right; ++x) highest = std::max(highest, steps[time][y * layout.width + x]);
      }
    }
    return highest;
  }
};

History decode_history(std::span<const std::string> lines, Size layout) {
  History history{.layout = layout};
  for (const std::string& line : lines) history.steps.push_back(decode_levels(line));
  return history;
}

class WorstFinding {
 public:
  // `growth` is how much all errors have grown, which is for other guards to judge.
  void offer(const Allowance& allowance, const Reading& reading, double near, double growth) {
    const double excess = reading.value / (allowance.ratio * std::max(growth, 1.0) * near + allowance.room);
    if (excess <= excess_) return;
    excess_ = excess;
    const Place& place = reading.place;
    failure_ = {GuardFailure::Guard::artefact,
                fmt::format("an artefact in frame {}, {}x{} pixels at {},{}: {}, against {:.2g} before",
                            reading.frame, place.width, place.height, place.x, place.y,
                            fmt::format(fmt::runtime(allowance.finding), reading.value), near),
                reading.frame, place};
  }

  const std::optional<GuardFailure>& failure() const { return failure_; }

 private:
  double excess_ = 1;
  std::optional<GuardFailure> failure_;
};

// A median, which no local fault can move.
double median_growth(const std::vector<artefact::Span>& spans, const History& block_errors) {
  constexpr float kFaintError = 0.5;
  std::vector<double> ratios;
  for (size_t span = 0; span < spans.size(); ++span) {
    const std::vector<Reading>& readings = spans[span][static_cast<size_t>(Probe::block_error)];
    for (size_t i = 0; i < readings.size(); ++i)
      ratios.push_back((readings[i].value + kFaintError) / (block_errors.steps[span][i] + kFaintError));
  }
  const auto middle = ratios.begin() + (std::ssize(ratios) - 1) / 2;
  std::ranges::nth_element(ratios, middle);
  return *middle;
}

std::optional<GuardFailure> find_by_probes(const std::vector<artefact::Span>& spans, const Record& recorded,
                                           double room) {
  const auto history_of = [&recorded](Probe probe) {
    return decode_history(recorded.probes[static_cast<size_t>(probe)],
                          artefact::layout(probe, recorded.size));
  };
  const double growth = std::max(median_growth(spans, history_of(Probe::block_error)), room);
  WorstFinding worst;
  for (size_t kind = 0; kind < kProbeAllowances.size(); ++kind) {
    const auto probe = static_cast<Probe>(kind);
    const History history = history_of(probe);
    for (int span = 0; span < std::ssize(spans); ++span) {
      const std::vector<Reading>& readings = spans[span][kind];
      for (int i = 0; i < std::ssize(readings); ++i) {
        worst.offer(kProbeAllowances[kind], readings[i],
                    history.highest_near(span, i, 1, artefact::reads_places(probe) ? 1 : 0), growth);
      }
    }
  }
  return worst.failure();
}

std::optional<GuardFailure> find_by_places(const Measurement& measurement, const Record& recorded,
                                           double growth) {
  const History history = decode_history(recorded.frame_places, place_layout(recorded.size));
  WorstFinding worst;
  for (int frame = 0; frame < std::ssize(history.steps); ++frame) {
    for (int i = 0; i < history.layout.area(); ++i) {
      worst.offer(kJndAllowance, {measurement.places.at(frame)[i], frame, place_area(i, recorded.size)},
                  history.highest_near(frame, i, artefact::kSpanFrames, 1), growth);
    }
  }
  return worst.failure();
}

}  // namespace

std::optional<GuardFailure> find_artefact(const Measurement& measurement, const Record& recorded,
                                          const RdPair& rd) {
  const double room = estimate(clip_bd_rate({&rd, 1}, Metric::pqr_mean).value()).high < 0 ? kRoomOfAGain : 1;
  if (!measurement.probes.empty() && recorded.has_probes()) {
    if (auto failure = find_by_probes(measurement.probes, recorded, room)) return failure;
  }
  return find_by_places(measurement, recorded, std::max(std::exp(quality_fall(rd)), room));
}

}  // namespace vdmcheck
