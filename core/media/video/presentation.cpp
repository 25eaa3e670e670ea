#include "media/video/presentation.h"

#include <cstring>
#include <span>

#include "base/error.h"
#include "base/text.h"
#include "media/numbers.h"

namespace vdmcheck {
namespace {

std::span<const AVPacketSideData> side_data_of(const AVStream& stream) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 30, 100)
  return {stream.codecpar->coded_side_data, static_cast<size_t>(stream.codecpar->nb_coded_side_data)};
#else
  return {stream.side_data, static_cast<size_t>(stream.nb_side_data)};
#endif
}

// ISO/IEC 14496-12, 6.2.2: the point (x, y) is shown at (ax + cy, bx + dy).
Orientation from_display_matrix(std::string_view bytes) {
  using enum Orientation;
  int32_t matrix[3][3];
  if (bytes.size() < sizeof matrix) throw Error("its display matrix is damaged");
  std::memcpy(matrix, bytes.data(), sizeof matrix);
  const int32_t a = matrix[0][0];
  const int32_t b = matrix[0][1];
  const int32_t c = matrix[1][0];
  const int32_t d = matrix[1][1];
  if (b == 0 && c == 0) {
    if (a < 0) return d < 0 ? turn_180 : mirror_left_right;
    return d < 0 ? mirror_top_bottom : upright;
  }
  if (a != 0 || d != 0) throw Error("rotation by other than quarter turns is not supported");
  if (b < 0) return c < 0 ? transverse : turn_270;
  return c < 0 ? turn_90 : transpose;
}

// An AVDOVIDecoderConfigurationRecord. Profile 10 of AV1 is like 5 if it claims no compatibility.
bool lacks_base_layer(std::string_view record) {
  constexpr size_t kProfile = 2;
  constexpr size_t kCompatibility = 7;
  return record.size() > kCompatibility &&
         (record[kProfile] == 5 || (record[kProfile] >= 10 && record[kCompatibility] == 0));
}

}  // namespace

Presentation presentation_of(const AVStream& stream) {
  const AVCodecParameters& codec = *stream.codecpar;
  Presentation found{codec.color_primaries, codec.color_trc, codec.color_space, codec.color_range};
  for (const AVPacketSideData& side : side_data_of(stream)) {
    if (side.type == AV_PKT_DATA_DISPLAYMATRIX) found.orientation = from_display_matrix(bytes_of(side));
    if (side.type == AV_PKT_DATA_DOVI_CONF) found.needs_dolby_vision = lacks_base_layer(bytes_of(side));
    if (side.type == AV_PKT_DATA_ICC_PROFILE) found.icc_profile = bytes_of(side);
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 10, 100)
    const auto edge = [&](size_t index) {
      return unsigned_at(bytes_of(side), 4 * index, 4, std::endian::little);
    };
    if (side.type == AV_PKT_DATA_FRAME_CROPPING) found.crop = {edge(0), edge(1), edge(2), edge(3)};
#endif
  }
  return found;
}

void crop_as_tagged(Crop crop, AVFrame& picture) {
  if (crop.top + crop.bottom + crop.left + crop.right == 0) return;
  const AVPixFmtDescriptor* format = libav().av_pix_fmt_desc_get(static_cast<AVPixelFormat>(picture.format));
  if (format &&
      (crop.left % (1U << format->log2_chroma_w) != 0 || crop.top % (1U << format->log2_chroma_h) != 0))
    throw Error("a crop that starts within a chroma sample is not supported");
  picture.crop_top = crop.top;
  picture.crop_bottom = crop.bottom;
  picture.crop_left = crop.left;
  picture.crop_right = crop.right;
  LibavErrors().check(libav().av_frame_apply_cropping(&picture, AV_FRAME_CROP_UNALIGNED),
                      "crop it as tagged");
}

std::optional<Orientation> orientation_of(const AVFrame& picture) {
  if (const auto* side = libav().av_frame_get_side_data(&picture, AV_FRAME_DATA_DISPLAYMATRIX)) {
    return from_display_matrix(bytes_of(*side));
  }
  const AVDictionaryEntry* exif = libav().av_dict_get(picture.metadata, "Orientation", nullptr, 0);
  if (!exif) return std::nullopt;
  const int code = whole_text_as<int>(trim(exif->value)).value_or(0);
  if (code < 1 || code > static_cast<int>(Orientation::turn_270)) return std::nullopt;
  return static_cast<Orientation>(code);
}

}  // namespace vdmcheck
