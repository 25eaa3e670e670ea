#include "measure/meter.h"

#include <utility>

#include "base/error.h"
#include "measure/analysis_plan.h"
#include "pair/conditions.h"

namespace vdmcheck {
namespace {

// PSNR has no work for a GPU.
bool needs_device(const std::set<Analysis>& analyses) {
  return analyses.contains(Analysis::jnd) || analyses.contains(Analysis::motion) ||
         analyses.contains(Analysis::encoder_vectors);
}

Measurement as_shown(const Conditions& conditions, const MeasureOptions& options) {
  Measurement result;
  const auto& [reference, test] = conditions.sides;
  result.viewing = {reference.signal, test.signal, options.display, conditions.rate.frames_per_second};
  result.reference_origins = reference.origins;
  result.test_origins = test.origins;
  result.test_tags = test.stated;
  result.rate_origin = conditions.rate.origin;
  result.notes = conditions.notes;
  if (options.display_is_default &&
      (is_hdr(reference.signal.colour.transfer) || is_hdr(test.signal.colour.transfer))) {
    result.viewing.display = find_display("hdr");
    result.notes.emplace_back("The input is HDR and no display was chosen, so the display is 'hdr'.");
  }
  return result;
}

}  // namespace

void validate(const MeasureOptions& options) {
  validate(options.display);
  if (options.threads < 0) throw Error("the number of threads cannot be {}", options.threads);
  if (options.maps && !options.analyses.contains(Analysis::jnd))
    throw Error("JND maps need the jnd analysis");
}

Measurement without_figures(const PairDescription& pair, const Conditions& conditions,
                            const MeasureOptions& options) {
  Measurement result = as_shown(conditions, options);
  const AnalysisPlan plan(pair, conditions, options, result);
  return result;
}

Meter::Meter(const PairDescription& pair, const Conditions& conditions, const MeasureOptions& options,
             const Meter* leader)
    : result_(as_shown(conditions, options)) {
  const AnalysisPlan plan(pair, conditions, options, result_);

  device_ = needs_device(options.analyses) ? options.device : std::make_shared<Device>(BackendChoice::cpu);
  if (!device_) device_ = std::make_shared<Device>(options.backend, options.gpu, pair.expected_pixels);
  Device& device = *device_;
  if (leader != nullptr) device.follow(*leader->device_);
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
