#include <cstdio>  // jpeglib.h needs it first

#include <jpeglib.h>

#include <cstdlib>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/error.h"
#include "media/formats.h"
#include "media/lcms.h"
#include "media/long_jump.h"
#include "media/still.h"

namespace vdmcheck {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kIccMarker = JPEG_APP0 + 2;

struct JpegDecoder : jpeg_decompress_struct {
  ~JpegDecoder() { jpeg_destroy_decompress(this); }
};

class JpegSource final : public StillSource {
 public:
  explicit JpegSource(ByteStream stream) : stream_(std::move(stream)) {
    decoder_.err = jpeg_std_error(&errors_);
    decoder_.client_data = &jump_;
    errors_.error_exit = on_error;
    // After a warning (level -1) libjpeg goes on by guessing, and makes up pixels for a truncated file.
    errors_.emit_message = [](j_common_ptr decoder, int level) {
      if (level < 0) on_error(decoder);
    };
    jump_.guard([&] { read_header(stream_.peek_all()); });
    const J_COLOR_SPACE space = decoder_.out_color_space;
    if (space != JCS_RGB && space != JCS_GRAYSCALE && space != JCS_CMYK) {
      throw Error("JPEG of {} components is not supported", decoder_.num_components);
    }
    // libjpeg-turbo 3 gives lossless samples of fewer bits as they are.
    if (decoder_.data_precision != 8)
      throw Error("JPEG of {} bits is not supported", decoder_.data_precision);
    read_colour();
    description_.orientation = orientation();
    describe({static_cast<int>(decoder_.image_width), static_cast<int>(decoder_.image_height)},
             {space == JCS_GRAYSCALE ? ColourFamily::grey : ColourFamily::rgb}, false);
  }

 private:
  void decode(Frame& frame) override {
    const size_t width = frame.size().width;
    std::vector<uint8_t> pixels(width * decoder_.num_components);
    std::vector<uint8_t> rgb(description_.inks == Inks::none ? 0 : 3 * width);
    jump_.guard([&] {
      jpeg_start_decompress(&decoder_);
      for (int y = 0; y < frame.size().height; ++y) {
        JSAMPROW row = pixels.data();
        jpeg_read_scanlines(&decoder_, &row, 1);
        if (!rgb.empty()) inks_to_rgb(row, rgb);
        store_pixel_row(rgb.empty() ? row : rgb.data(), y, frame);
      }
      jpeg_finish_decompress(&decoder_);
    });
    const std::string_view rest(reinterpret_cast<const char*>(decoder_.src->next_input_byte),
                                decoder_.src->bytes_in_buffer);
    if (rest.starts_with(kJpegSignature)) {
      throw Error("a series of JPEGs (bare Motion JPEG, MPO, a gain map) is not supported");
    }
  }

  // As Photoshop writes them and browsers read them, 255 is no ink.
  void inks_to_rgb(const uint8_t* cmyk, std::span<uint8_t> rgb) const {
    if (ink_transform_) {
      cmsDoTransform(ink_transform_.get(), cmyk, rgb.data(), rgb.size() / 3);
      return;
    }
    for (size_t i = 0; i < rgb.size(); ++i) {
      const uint8_t* pixel = cmyk + i / 3 * 4;
      rgb[i] = (pixel[i % 3] * pixel[3] + 127) / 255;
    }
  }

  static void on_error(j_common_ptr decoder) {
    char message[JMSG_LENGTH_MAX];
    decoder->err->format_message(decoder, message);
    static_cast<LongJump*>(decoder->client_data)->fail(message);
  }

  void read_header(std::string_view file) {
    constexpr unsigned kWholeMarker = 0xffff;
    jpeg_create_decompress(&decoder_);
    jpeg_mem_src(&decoder_, reinterpret_cast<const uint8_t*>(file.data()), file.size());
    jpeg_save_markers(&decoder_, kExifMarker, kWholeMarker);
    jpeg_save_markers(&decoder_, kIccMarker, kWholeMarker);
    jpeg_read_header(&decoder_, TRUE);
  }

  std::optional<Orientation> orientation() const {
    constexpr std::string_view kPrefix("Exif\0\0", 6);
    for (jpeg_saved_marker_ptr marker = decoder_.marker_list; marker; marker = marker->next) {
      const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
      if (marker->marker == kExifMarker && data.starts_with(kPrefix))
        return exif_orientation(data.substr(kPrefix.size()));
    }
    return std::nullopt;
  }

  std::string icc_profile() {
    JOCTET* bytes = nullptr;
    unsigned count = 0;
    jump_.guard([&] { jpeg_read_icc_profile(&decoder_, &bytes, &count); });
    const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
    return {bytes, bytes + count};
  }

  void read_colour() {
    ColourTags& tags = description_.tags;
    tags.range = Range::full;
    const std::string profile = icc_profile();
    if (decoder_.out_color_space != JCS_CMYK) {
      if (!profile.empty()) apply_icc_profile(profile, tags);
      return;
    }
    description_.inks = profile.empty() ? Inks::by_formula : Inks::by_profile;
    tags.primaries = Primaries::bt709;
    tags.curve = Curve{Transfer::srgb};
    if (profile.empty()) return;
    ink_transform_ =
        lcms::transform(lcms::open(profile), TYPE_CMYK_8_REV, lcms::rgb_profile(*tags.primaries, *tags.curve),
                        TYPE_RGB_8, cmsFLAGS_NOOPTIMIZE | cmsFLAGS_BLACKPOINTCOMPENSATION);
  }

  ByteStream stream_;
  LongJump jump_{"JPEG"};
  jpeg_error_mgr errors_{};
  JpegDecoder decoder_{};
  lcms::Transform ink_transform_{nullptr, cmsDeleteTransform};
};

}  // namespace

std::unique_ptr<Source> open_jpeg(ByteStream stream) {
  return std::make_unique<JpegSource>(std::move(stream));
}

}  // namespace vdmcheck
