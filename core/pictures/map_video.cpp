#include "pictures/map_video.h"

#include <utility>

#include "base/error.h"
#include "pictures/heat_map.h"

namespace vdmcheck {

MapVideo::MapVideo(std::filesystem::path path) : path_(std::move(path)) {}

void MapVideo::add(const FramePictures& frame) {
  const Frame picture = draw_heat_map(frame.maps.combined, frame.maps.pixel_step, frame.reference.size());
  const double rate = frame.viewing.frames_per_second;
  if (!writer_) writer_.emplace(path_, picture.size(), rate > 0 ? rate : 1);
  writer_->add(picture);
}

void MapVideo::finish() {
  if (!writer_) throw Error("{}: there are no maps to write", path_.string());
  writer_->finish();
}

}  // namespace vdmcheck
