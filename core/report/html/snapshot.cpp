#include "report/html/snapshot.h"

#include <cmath>

#include "base/error.h"

namespace vdmcheck::html {
namespace {

// The backends, and the SIMD targets, differ by less.
constexpr Tolerance kSameFigure{.absolute = 0.002, .relative = 0.002};
// A baseline keeps three digits of a frame's PQR.
constexpr double kRecordedRounding = 0.005;

void require_same_figures(const Measurement& judged, const Measurement& again) {
  if (!judged.model_name.empty() && judged.model_version != again.model_version)
    throw Error("it was measured by version {} of the model", judged.model_version);
  for (size_t i = 0; i < again.frames.size(); ++i) {
    for (const Metric metric : {Metric::pqr, Metric::mse}) {
      const std::optional<double> before = judged.frames.at(i).get(metric);
      if (!before) continue;
      const double allowed =
          metric == Metric::mse
              ? 0
              : kSameFigure.absolute +
                    (kSameFigure.relative + (judged.is_reused ? kRecordedRounding : 0)) * *before;
      if (!(std::abs(again.frames[i].get(metric).value_or(NAN) - *before) <= allowed))
        throw Error("the files have changed since they were measured");
    }
  }
}

std::map<int, std::filesystem::path> missing_heat_maps(const Assessment& assessment,
                                                       const PageOptions& options) {
  std::map<int, std::filesystem::path> missing;
  for (const HeatMapFile& file : assessment.heat_maps) {
    if (options.write_heat_map && !std::filesystem::exists(file.path)) missing[file.frame] = file.path;
  }
  return missing;
}

}  // namespace

std::shared_ptr<FramePair> copy_frames(const FramePictures& frame) {
  return std::make_shared<FramePair>(FramePair{frame.reference.copy(), frame.test.copy()});
}

Snapshot take_snapshot(const FramePictures& frame, std::shared_ptr<const FramePair> frames,
                       std::shared_ptr<const FramePair> earlier, bool with_stages) {
  return {.index = frame.index,
          .viewing = frame.viewing,
          .sees_colour = frame.model.sees_colour,
          .frames = std::move(frames),
          .earlier = std::move(earlier),
          .maps = frame.maps.copy(),
          .summary = frame.read_summary(),
          .stages = with_stages ? frame.read_stages() : std::vector<StagePlane>()};
}

void draw_missing_heat_maps(const Assessment& assessment, const PageOptions& options) {
  const auto missing = missing_heat_maps(assessment, options);
  if (!missing.empty()) revisit(assessment, {{missing.begin()->first}}, options, [](const Snapshot&) {});
}

void KeptSnapshot::watch(const FramePictures& frame, const PageOptions& options) {
  const bool is_kept = options.stages_frame ? frame.index == options.stages_frame
                                            : !kept_ || frame.read_summary().pqr > kept_->summary.pqr;
  const auto frames = copy_frames(frame);
  if (is_kept) kept_ = std::make_shared<Snapshot>(take_snapshot(frame, frames, earlier_, options.stages));
  earlier_ = frames;
}

void revisit(const Assessment& assessment, const Visit& visit, const PageOptions& options,
             const std::function<void(const Snapshot&)>& receive) {
  if (!can_be_read_again(assessment.reference) || !can_be_read_again(assessment.test))
    throw Error("a pipe cannot be read twice");
  const Measurement& judged = assessment.measurement;
  const auto missing = missing_heat_maps(assessment, options);
  const int last = std::max(*visit.frames.rbegin(), missing.empty() ? 0 : missing.rbegin()->first);
  if (*visit.frames.begin() < 0 || last >= std::ssize(judged.frames))
    throw Error("its results name a frame that they lack");
  Settings settings;
  apply(assessment.input_keys, settings);
  settings.inputs.frame_count = last + 1;

  std::shared_ptr<const FramePair> earlier;
  const auto wanted = [&](int frame) {
    return visit.frames.contains(frame) || visit.frames.contains(frame + 1) || missing.contains(frame);
  };
  const auto take = [&](const FramePictures& frame) {
    if (missing.contains(frame.index)) options.write_heat_map(missing.at(frame.index), frame);
    const auto frames = copy_frames(frame);
    if (visit.frames.contains(frame.index))
      receive(take_snapshot(frame, frames, earlier, frame.index == visit.stages_frame));
    earlier = frames;
  };
  const MeasureOptions again{.backend = options.backend,
                             .gpu = options.gpu,
                             .threads = options.threads,
                             .analyses = {Analysis::jnd, Analysis::psnr},
                             .model = judged.model_name.empty() ? Model::jnd : model_named(judged.model_name),
                             .display = judged.viewing.display,
                             .scale = settings.scale,
                             .pair_by = settings.pair_by,
                             .maps = MapRequest{wanted, take}};
  require_same_figures(judged, measure(settings.inputs.reference(assessment.reference),
                                       settings.inputs.test(assessment.test), again));
}

}  // namespace vdmcheck::html
