#include "media/video/hevc_repeats.h"

#include <cstring>

namespace vdmcheck {

HevcRepeats::HevcRepeats()
    : context_(own(libav().avcodec_alloc_context3(nullptr))),
      parser_(own(libav().av_parser_init(AV_CODEC_ID_HEVC))) {
  context_->codec_id = AV_CODEC_ID_HEVC;
  parser_->flags |= PARSER_FLAG_COMPLETE_FRAMES;
}

void HevcRepeats::correct_duration(AVPacket& packet) {
  // pic_struct, in table D.2 of ITU-T H.265.
  constexpr int kDoubling = 7;
  constexpr int kTripling = 8;
  uint8_t* parsed = nullptr;
  int size = 0;
  libav().av_parser_parse2(parser_.get(), context_.get(), &parsed, &size, packet.data, packet.size, 0, 0, 0);
  // The parser stores values that its enum lacks.
  int structure = 0;
  static_assert(sizeof structure == sizeof parser_->picture_structure);
  std::memcpy(&structure, &parser_->picture_structure, sizeof structure);
  const int showings = structure == kDoubling ? 2 : structure == kTripling ? 3 : 1;
  packet.duration = packet.duration * showings / (parser_->repeat_pict + 1);
}

}  // namespace vdmcheck
