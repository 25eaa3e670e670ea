#pragma once

#include <optional>
#include <string>

#include "image/orient.h"
#include "media/video/libav.h"

namespace vdmcheck {

// Pixels at each edge that are coded but not shown.
struct Crop {
  size_t top = 0;
  size_t bottom = 0;
  size_t left = 0;
  size_t right = 0;
};

// How a container says that its pictures are shown. Decoders pass on little of it, and which part depends on
// the codec and on FFmpeg's release.
struct Presentation {
  AVColorPrimaries primaries = AVCOL_PRI_UNSPECIFIED;
  AVColorTransferCharacteristic transfer = AVCOL_TRC_UNSPECIFIED;
  AVColorSpace matrix = AVCOL_SPC_UNSPECIFIED;
  AVColorRange range = AVCOL_RANGE_UNSPECIFIED;
  bool needs_dolby_vision = false;  // it has no base layer that others can show
  std::string icc_profile;
  Crop crop;
  std::optional<Orientation> orientation;
};

// Before avformat_find_stream_info, which puts the decoder's colour in place of the container's. Throws Error
// for a turn that is not by quarters.
Presentation presentation_of(const AVStream& stream);

// Throws Error.
void crop_as_tagged(Crop crop, AVFrame& picture);

// From its display matrix, or its Exif. Throws Error for a turn that is not by quarters.
std::optional<Orientation> orientation_of(const AVFrame& picture);

}  // namespace vdmcheck
