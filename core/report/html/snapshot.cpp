#include "report/html/snapshot.h"

namespace vdmcheck::html {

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

void KeptSnapshot::watch(const FramePictures& frame, const PageOptions& options) {
  const bool is_kept = options.stages_frame ? frame.index == options.stages_frame
                                            : !kept_ || frame.read_summary().pqr > kept_->summary.pqr;
  const auto frames = copy_frames(frame);
  if (is_kept) kept_ = std::make_shared<Snapshot>(take_snapshot(frame, frames, earlier_, options.stages));
  earlier_ = frames;
}

void revisit(const Assessment& assessment, const Visit& visit, const PageOptions& options,
             const std::function<void(const Snapshot&)>& receive) {
  // Motion needs the frame before each.
  std::set<int> frames = visit.frames;
  for (const int frame : visit.frames) frames.insert(std::max(frame - 1, 0));
  std::shared_ptr<const FramePair> earlier;
  second_pass(assessment, options.processors, frames, [&](const FramePictures& frame) {
    const auto copied = copy_frames(frame);
    if (visit.frames.contains(frame.index))
      receive(take_snapshot(frame, copied, earlier, frame.index == visit.stages_frame));
    earlier = copied;
  });
}

}  // namespace vdmcheck::html
