#pragma once

#include "media/video/libav.h"

namespace vdmcheck {

// Once libavcodec's HEVC parser has met a picture that is flagged to repeat, it gives all later ones the same
// duration. A second parser tells what each one's own flag says.
class HevcRepeats {
 public:
  HevcRepeats();

  // Every packet of an elementary stream, in order.
  void correct_duration(AVPacket& packet);

 private:
  LibavPtr<AVCodecContext> context_;
  LibavPtr<AVCodecParserContext> parser_;
};

}  // namespace vdmcheck
