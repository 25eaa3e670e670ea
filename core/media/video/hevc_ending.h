#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "media/video/libav.h"

namespace vdmcheck {

// Finds an HEVC stream in Annex B form that is cut within its last slice, which libavcodec decodes without
// complaint from the zeros that follow. A whole slice gives the same picture whatever follows it; a cut one
// does not. Its syntax needs no other picture, so the last packet is decoded alone.
class HevcEnding {
 public:
  static bool applies_to(const AVCodecParameters& codec);

  // Every packet, in order.
  void follow(const AVPacket& packet);
  // Throws Error if the last of them is cut.
  void check() const;

 private:
  std::vector<std::string> parameter_sets_;  // in the order that they last came
  std::string last_packet_;
};

}  // namespace vdmcheck
