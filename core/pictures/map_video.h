#pragma once

#include <filesystem>
#include <optional>

#include "measure/measure.h"
#include "media/writers/video_writer.h"

namespace vdmcheck {

// The heat maps of a clip, legend included, as an MP4 file at the clip's rate; a still lasts a second. The
// file's folder must exist, and the file appears with finish(). Failures throw Error, naming it.
class MapVideo {
 public:
  explicit MapVideo(std::filesystem::path path);

  void add(const FramePictures& frame);
  void finish();

 private:
  std::filesystem::path path_;
  std::optional<VideoWriter> writer_;
};

}  // namespace vdmcheck
