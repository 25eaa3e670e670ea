// Containers and elementary streams, through libavformat and libavcodec.

#include <span>
#include <utility>

#include "base/error.h"
#include "media/demuxer.h"
#include "media/formats.h"
#include "media/hevc_ending.h"
#include "media/libav_pixels.h"
#include "media/presentation.h"
#include "media/vector_export.h"

namespace vdmcheck {
namespace {

std::optional<ChromaSiting> siting_of(AVChromaLocation location) {
  if (location == AVCHROMA_LOC_UNSPECIFIED) return std::nullopt;
  if (location == AVCHROMA_LOC_LEFT) return ChromaSiting::left;
  if (location == AVCHROMA_LOC_CENTER) return ChromaSiting::centre;
  if (location == AVCHROMA_LOC_TOPLEFT) return ChromaSiting::top_left;
  throw Error("chroma sample location {} of ITU-T H.273 is not supported", location - 1);
}

std::string_view icc_profile_of(const AVFrame& picture) {
  const AVFrameSideData* profile = libav().av_frame_get_side_data(&picture, AV_FRAME_DATA_ICC_PROFILE);
  return profile ? bytes_of(*profile) : std::string_view();
}

// But for its profile. FFmpeg's enumerations have the values of H.273.
ColourTags tags_of(const AVFrame& picture, const PixelLayout& layout) {
  ColourTags tags{.range = layout.implied_range()};
  if (picture.color_range == AVCOL_RANGE_JPEG) tags.range = Range::full;
  if (picture.color_range == AVCOL_RANGE_MPEG && !tags.range) tags.range = Range::limited;
  tags.primaries = h273_primaries(picture.color_primaries);
  tags.curve = h273_curve(picture.color_trc);
  if (layout.format().family == ColourFamily::ycbcr) {
    tags.matrix = h273_matrix(picture.colorspace);
    tags.siting = siting_of(picture.chroma_location);
  }
  return tags;
}

Scan scan_of(const AVFrame& picture) {
  if (!is_interlaced(picture)) return Scan::progressive;
  return is_top_field_first(picture) ? Scan::top_first : Scan::bottom_first;
}

const AVCodec* choose_decoder(const AVStream& stream) {
  const AVCodecID id = stream.codecpar->codec_id;
  const AVDictionaryEntry* alpha = libav().av_dict_get(stream.metadata, "alpha_mode", nullptr, 0);
  if (alpha == nullptr || std::string_view(alpha->value) != "1" ||
      (id != AV_CODEC_ID_VP8 && id != AV_CODEC_ID_VP9)) {
    return libav().avcodec_find_decoder(id);
  }
  // WebM keeps alpha in a second stream, which FFmpeg's own decoders drop.
  return libav().avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9");
}

LibavPtr<AVCodecContext> open_decoder(const AVStream& stream, Vectors wanted,
                                      std::optional<VectorExport>& vectors) {
  const AVCodec* codec = choose_decoder(stream);
  if (!codec)
    throw Error("libavcodec has no decoder for {}", libav().avcodec_get_name(stream.codecpar->codec_id));
  auto decoder = own(libav().avcodec_alloc_context3(codec));
  const LibavErrors errors;
  errors.check(libav().avcodec_parameters_to_context(decoder.get(), stream.codecpar), "decode");
  decoder->pkt_timebase = stream.time_base;
  decoder->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
  // Frames that lack their references come out flagged, not dropped.
  decoder->flags |= AV_CODEC_FLAG_OUTPUT_CORRUPT;
  // Or it crops less at the left than the stream says, to keep rows aligned.
  decoder->flags |= AV_CODEC_FLAG_UNALIGNED;
  // The caller's threads are then the only ones, and every error is logged on the thread that listens.
  decoder->thread_count = 1;
  if (wanted == Vectors::exported) vectors.emplace(*decoder);
  errors.check(libav().avcodec_open2(decoder.get(), codec, nullptr), "decode");
  return decoder;
}

// What must not change from one frame to the next.
struct PictureKind {
  explicit PictureKind(const AVFrame& picture)
      : size{picture.width, picture.height}, pixel_format(static_cast<AVPixelFormat>(picture.format)) {}

  std::string text() const {
    const AVPixFmtDescriptor* descriptor = libav().av_pix_fmt_desc_get(pixel_format);
    return fmt::format("{}x{} {}", size.width, size.height, descriptor ? descriptor->name : "");
  }
  bool operator==(const PictureKind&) const = default;

  Size size;
  AVPixelFormat pixel_format;
};

template <class T>
bool contradicts(const std::optional<T>& a, const std::optional<T>& b) {
  return a && b && a != b;
}

void shift_samples_down(Frame& frame, int bits) {
  const auto shift = [&](int plane) {
    for (uint16_t& sample : std::span(frame.row<uint16_t>(plane, 0), frame.plane_size(plane).area()))
      sample >>= bits;
  };
  for (int plane = 0; plane < frame.format().plane_count(); ++plane) shift(plane);
  if (frame.has_alpha()) shift(Frame::kAlpha);
}

class ContainerSource final : public Source {
 public:
  ContainerSource(ByteStream stream, const AVInputFormat* format, const Input& input)
      : demuxer_(std::move(stream), format),
        decoder_(open_decoder(demuxer_.video(), input.vectors, vectors_)),
        picture_(own(libav().av_frame_alloc())),
        kind_(first_picture()),
        layout_(kind_.pixel_format),
        scan_declared_(input.declared.scan.has_value()) {
    description_ = {kind_.size, layout_.format(), shown_colour(), demuxer_.frames_per_second(),
                    scan_of(*picture_)};
    if (!description_.frames_per_second && decoder_->framerate.num > 0 && decoder_->framerate.den > 0) {
      description_.frames_per_second = av_q2d(decoder_->framerate);
    }
    description_.orientation = orientation_of(*picture_);
    if (!description_.orientation) description_.orientation = demuxer_.presentation().orientation;
    description_.has_transparency = layout_.has_alpha();
    description_.format.bit_depth -= padding_bits();
    if (const Crop crop = demuxer_.presentation().crop; vectors_ && crop.top + crop.left > 0)
      throw Error("the encoder's vectors cannot be read from video that is cropped at its top or left");
  }

  bool at_end() override {
    if (!holds_picture_) holds_picture_ = decode();
    return !holds_picture_;
  }

  void read(Frame& frame) override {
    holds_picture_ = false;
    if (picture_->decode_error_flags != 0 || (picture_->flags & AV_FRAME_FLAG_CORRUPT)) {
      throw Error("it is damaged, and the decoder concealed the damage");
    }
    if (const PictureKind kind(*picture_); kind != kind_) {
      throw Error("the stream changes from {} to {}", kind_.text(), kind.text());
    }
    check_colour_is_unchanged();
    if (!scan_declared_ && scan_of(*picture_) != description_.scan) {
      throw Error("its scan changes in mid-stream: declare the scan");
    }
    if (const auto now = orientation_of(*picture_);
        now && now != description_.orientation.value_or(Orientation::upright)) {
      throw Error("the stream changes its orientation");
    }
    layout_.unpack(picture_->data, picture_->linesize, frame);
    if (const int bits = padding_bits(); bits > 0) shift_samples_down(frame, bits);
    if (vectors_) motion_ = vectors_->motion_of(*picture_);
  }

 private:
  const AVFrame& first_picture() {
    holds_picture_ = decode();
    if (!holds_picture_) throw Error("it holds no frames");
    return *picture_;
  }

  // JPEG 2000's grey and RGB of 9 to 15 bits come at the top of 16, where white would fall short of white.
  int padding_bits() const {
    const int depth = decoder_->bits_per_raw_sample;
    const bool padded =
        decoder_->codec_id == AV_CODEC_ID_JPEG2000 && layout_.format().bit_depth == 16 && depth > 8;
    return padded && depth < 16 ? 16 - depth : 0;
  }

  // False once the delayed frames have been drained too.
  bool decode() {
    const LibavErrors errors;
    while (true) {
      const int status = libav().avcodec_receive_frame(decoder_.get(), picture_.get());
      if (status != AVERROR(EAGAIN)) {
        errors.check(status == AVERROR_EOF ? 0 : status, "decode");
        if (status == AVERROR_EOF) return false;
        present(demuxer_.presentation(), *picture_);
        return true;
      }
      const AVPacket* packet = demuxer_.next_packet();
      if (HevcEnding::applies_to(*demuxer_.video().codecpar)) {
        packet ? hevc_ending_.follow(*packet) : hevc_ending_.check();
      }
      errors.check(vectors_ ? vectors_->send(packet) : libav().avcodec_send_packet(decoder_.get(), packet),
                   "decode");
    }
  }

  // Judging a profile takes longer than decoding a small picture, so it is done only when something is new.
  const ColourTags& shown_colour() {
    const ColourTags coded = tags_of(*picture_, layout_);
    std::string_view profile = icc_profile_of(*picture_);
    if (profile.empty()) profile = demuxer_.presentation().icc_profile;
    if (coded != coded_colour_ || profile != profile_) {
      coded_colour_ = shown_colour_ = coded;
      profile_ = profile;
      if (!profile.empty()) apply_icc_profile(profile, shown_colour_);
    }
    return shown_colour_;
  }

  void check_colour_is_unchanged() {
    const ColourTags& first = description_.tags;
    const ColourTags& now = shown_colour();
    if (contradicts(first.matrix, now.matrix) || contradicts(first.range, now.range) ||
        contradicts(first.primaries, now.primaries) || contradicts(first.curve, now.curve) ||
        (now.profile && now.profile != first.profile)) {
      throw Error("the stream changes its colour tags");
    }
  }

  Demuxer demuxer_;
  HevcEnding hevc_ending_;
  std::optional<VectorExport> vectors_;
  LibavPtr<AVCodecContext> decoder_;
  LibavPtr<AVFrame> picture_;
  bool holds_picture_ = false;
  PictureKind kind_;
  PixelLayout layout_;
  bool scan_declared_;
  // Of the last picture that shown_colour() saw.
  ColourTags coded_colour_;
  std::string profile_;
  ColourTags shown_colour_;
};

}  // namespace

std::unique_ptr<Source> try_open_container(ByteStream& stream, Match match, const Input& input) {
  const AVInputFormat* format = probe_container(stream, match);
  return format ? std::make_unique<ContainerSource>(std::move(stream), format, input) : nullptr;
}

}  // namespace vdmcheck
