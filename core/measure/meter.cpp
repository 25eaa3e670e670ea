#include "measure/meter.h"

#include <utility>

#include "base/error.h"
#include "measure/analyses.h"
#include "measure/conditions.h"

namespace vdmcheck {
namespace {

// PSNR has no work for a GPU.
bool needs_device(const std::set<Analysis>& analyses) {
  return analyses.contains(Analysis::jnd) || analyses.contains(Analysis::motion) ||
         analyses.contains(Analysis::encoder_vectors);
}

}  // namespace

void validate(const MeasureOptions& options) {
  validate(options.display);
  if (options.threads < 0) throw Error("the number of threads cannot be {}", options.threads);
  if (options.maps && !options.analyses.contains(Analysis::jnd))
    throw Error("JND maps need the jnd analysis");
}

Meter::Meter(const PairDescription& pair, const MeasureOptions& options) {
  resolve_conditions(pair, result_);
  resolve_display(options, result_);
  result_.notes.insert(result_.notes.end(), pair.notes.begin(), pair.notes.end());
  const AnalysisPlan plan(pair, options, result_);

  Device& device = device_.emplace(needs_device(options.analyses) ? options.backend : BackendChoice::cpu);
  const auto note = device.set_up(result_.viewing.reference.size, options.backend,
                                  [&] { analysers_ = plan.make_analysers(device); });
  if (note) result_.notes.push_back(*note);
  result_.backend = device.backend();
  result_.device = device.name();
}

void Meter::push(const Frame& reference, const Frame& test) {
  analysers_.push(reference, test);
  result_.frames.emplace_back();
}

Measurement Meter::finish() {
  analysers_.finish(result_);
  return std::move(result_);
}

}  // namespace vdmcheck
