#include "report/html/moment.h"

#include <cmath>

#include "base/error.h"

namespace vdmcheck::html {
namespace {

// The backends, and the SIMD targets, differ by less.
constexpr Tolerance kSameFigure{.absolute = 0.002, .relative = 0.002};

std::shared_ptr<FramePair> copy_frames(const FramePictures& frame) {
  return std::make_shared<FramePair>(FramePair{frame.reference.copy(), frame.test.copy()});
}

Moment copy_moment(const FramePictures& frame, std::shared_ptr<const FramePair> frames,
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

void require_same_figures(const Measurement& judged, const Measurement& again) {
  if (!judged.model_name.empty() && judged.model_version != again.model_version)
    throw Error("it was measured by version {} of the model", judged.model_version);
  for (size_t i = 0; i < again.frames.size(); ++i) {
    for (const Metric metric : {Metric::pqr, Metric::mse}) {
      const std::optional<double> before = judged.frames.at(i).get(metric);
      if (!before) continue;
      const double allowed =
          metric == Metric::mse ? 0 : kSameFigure.absolute + kSameFigure.relative * *before;
      if (!(std::abs(again.frames[i].get(metric).value_or(NAN) - *before) <= allowed))
        throw Error("the files have changed since they were measured");
    }
  }
}

}  // namespace

void KeptMoment::watch(const FramePictures& frame, const PageOptions& options) {
  const bool is_kept = options.stages_frame ? frame.index == options.stages_frame
                                            : !kept_ || frame.read_summary().pqr > kept_->summary.pqr;
  const auto frames = copy_frames(frame);
  if (is_kept) kept_ = std::make_shared<Moment>(copy_moment(frame, frames, earlier_, options.stages));
  earlier_ = frames;
}

void revisit(const Assessment& assessment, const Visit& visit, const PageOptions& options,
             const std::function<void(const Moment&)>& receive) {
  if (!can_be_read_again(assessment.reference) || !can_be_read_again(assessment.test))
    throw Error("a pipe cannot be read twice");
  const Measurement& judged = assessment.measurement;
  const int last = *visit.frames.rbegin();
  if (*visit.frames.begin() < 0 || last >= std::ssize(judged.frames))
    throw Error("its results name a frame that they lack");
  Settings settings;
  apply(assessment.input_keys, settings);
  settings.inputs.frame_count = last + 1;

  std::shared_ptr<const FramePair> earlier;
  const auto wanted = [&](int frame) {
    return visit.frames.contains(frame) || visit.frames.contains(frame + 1);
  };
  const auto take = [&](const FramePictures& frame) {
    const auto frames = copy_frames(frame);
    if (visit.frames.contains(frame.index))
      receive(copy_moment(frame, frames, earlier, frame.index == visit.stages_frame));
    earlier = frames;
  };
  const MeasureOptions again{.backend = options.backend,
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
