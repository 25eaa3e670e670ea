#pragma once

#include <array>
#include <functional>
#include <memory>
#include <set>
#include <vector>

#include "report/html/pages.h"

namespace vdmcheck::html {

using FramePair = std::array<Frame, kSides>;

// A copy of one frame's pictures.
struct Snapshot {
  int index = 0;
  Viewing viewing;
  bool sees_colour = false;
  std::shared_ptr<const FramePair> frames;
  std::shared_ptr<const FramePair> earlier;  // null for the first frame
  JndMaps maps;
  FrameSummary summary;
  std::vector<StagePlane> stages;  // empty unless they were asked for
};

std::shared_ptr<FramePair> copy_frames(const FramePictures& frame);
Snapshot take_snapshot(const FramePictures& frame, std::shared_ptr<const FramePair> frames,
                       std::shared_ptr<const FramePair> earlier, bool with_stages);

struct Visit {
  std::set<int> frames;             // not empty
  std::optional<int> stages_frame;  // one of them
};

// Takes the frames from a second_pass(), and throws Error as that does.
void revisit(const Assessment& assessment, const Visit& visit, const PageOptions& options,
             const std::function<void(const Snapshot&)>& receive);

}  // namespace vdmcheck::html
