#include <png.h>

#include <cmath>
#include <utility>
#include <vector>

#include "base/error.h"
#include "media/formats.h"
#include "media/numbers.h"
#include "media/size_and_rate.h"
#include "media/stills/long_jump.h"
#include "media/stills/still.h"

namespace vdmcheck {
namespace {

// The data of the first chunk of a type, before one of type `end`. Most count only before the pixels.
std::optional<std::string_view> find_chunk(std::string_view file, std::string_view type,
                                           std::string_view end = "IDAT") {
  constexpr size_t kFraming = 12;  // length, type and CRC
  for (size_t at = kPngSignature.size(); at + kFraming <= file.size() && file.substr(at + 4, 4) != end;) {
    const size_t length = unsigned_at(file, at, 4, std::endian::big);
    if (file.substr(at + 4, 4) == type) return file.substr(at + 8, length);
    at += length + kFraming;
  }
  return std::nullopt;
}

// cHRM holds x and y of white, red, green and blue, in units of 0.00001.
Chromaticities points_of_chrm(std::string_view chunk) {
  if (chunk.size() != 32) throw Error("bad PNG: its cHRM chunk is damaged");
  Chromaticities points{};
  for (size_t i = 0; i < 8; ++i) points[i / 2][i % 2] = unsigned_at(chunk, 4 * i, 4, std::endian::big) * 1e-5;
  return points;
}

// gAMA holds 1 / gamma, in units of 0.00001; 0 means nothing.
std::optional<Curve> curve_of_gama(std::string_view chunk) {
  if (chunk.size() != 4) throw Error("bad PNG: its gAMA chunk is damaged");
  const uint32_t stored = unsigned_at(chunk, 0, 4, std::endian::big);
  if (stored == 0) return std::nullopt;
  return curve_of_gamma(stored / 1e5);
}

struct PngHandles {
  png_structp png = nullptr;
  png_infop info = nullptr;

  ~PngHandles() { png_destroy_read_struct(&png, &info, nullptr); }
};

class PngSource final : public StillSource {
 public:
  explicit PngSource(ByteStream stream) : stream_(std::move(stream)), file_(stream_.peek_all()) {
    if (find_chunk(file_, "acTL")) throw Error("animated PNG is not supported");
    jump_.guard([&] { read_header(); });
    const int type = png_get_color_type(handles_.png, handles_.info);
    const ColourFamily family = type & PNG_COLOR_MASK_COLOR ? ColourFamily::rgb : ColourFamily::grey;
    read_colour();
    description_.orientation = exif_orientation(find_chunk(file_, "eXIf", "IEND").value_or(""));
    describe(stored_size(), {family, png_get_bit_depth(handles_.png, handles_.info)},
             type & PNG_COLOR_MASK_ALPHA);
  }

 private:
  void decode(Frame& frame) override {
    const int height = frame.size().height;
    const size_t row_bytes = png_get_rowbytes(handles_.png, handles_.info);
    // Each pass of an interlaced file adds to every row, so all are kept.
    const size_t stride = passes_ > 1 ? row_bytes : 0;
    std::vector<uint8_t> rows(row_bytes + stride * (height - 1));
    jump_.guard([&] {
      for (int pass = 1; pass <= passes_; ++pass) {
        for (int y = 0; y < height; ++y) {
          png_read_row(handles_.png, &rows[y * stride], nullptr);
          if (pass == passes_) store_pixel_row(&rows[y * stride], y, frame);
        }
      }
      png_read_end(handles_.png, nullptr);
    });
    if (file_.substr(position_).starts_with(kPngSignature)) throw Error("a series of PNGs is not supported");
  }

  Size stored_size() const {
    return {static_cast<int>(png_get_image_width(handles_.png, handles_.info)),
            static_cast<int>(png_get_image_height(handles_.png, handles_.info))};
  }

  static void on_error(png_structp png, const char* message) {
    static_cast<LongJump*>(png_get_error_ptr(png))->fail(message);
  }

  static void on_read(png_structp png, png_bytep bytes, size_t count) {
    auto& self = *static_cast<PngSource*>(png_get_io_ptr(png));
    if (self.file_.copy(reinterpret_cast<char*>(bytes), count, self.position_) < count) {
      png_error(png, "truncated");
    }
    self.position_ += count;
  }

  void read_header() {
    // libpng warns only of what leaves the pixels whole.
    png_structp png = handles_.png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &jump_, on_error, [](png_structp, const char*) {});
    png_infop info = handles_.info = png_create_info_struct(png);
    if (!info) throw Error("libpng cannot start");
    png_set_read_fn(png, this, on_read);
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    // Colour chunks are read here, as not every release knows cICP. Left to itself, libpng drops a sound
    // profile for the sake of an sRGB, gAMA or cHRM chunk that it outranks.
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, reinterpret_cast<png_const_bytep>("iCCP"),
                                1);
    png_read_info(png, info);
    check_size(stored_size());
    png_set_expand(png);
    png_set_swap(png);
    passes_ = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  }

  // In the order of precedence that the PNG specification's third edition gives.
  void read_colour() {
    ColourTags& tags = description_.tags;
    description_.fixed.range = Range::full;
    if (const auto cicp = find_chunk(file_, "cICP")) {
      // Its third byte is the matrix, which must be that of RGB.
      if (cicp->size() != 4 || (*cicp)[2] != 0) throw Error("bad PNG: its cICP chunk is damaged");
      tag_h273(static_cast<uint8_t>((*cicp)[0]), static_cast<uint8_t>((*cicp)[1]), tags);
      if ((*cicp)[3] == 0) tags.range = Range::limited;
    } else if (const auto profile = icc_profile()) {
      apply_icc_profile(*profile, tags);
    } else if (find_chunk(file_, "sRGB")) {
      tags.primaries = Primaries::bt709;
      tags.curve = Curve{Transfer::srgb};
    } else if (find_chunk(file_, "iCCP")) {
      throw Error("the ICC profile is damaged, or is for another kind of picture");
    } else {
      if (const auto gama = find_chunk(file_, "gAMA")) tags.curve = curve_of_gama(*gama);
      if (const auto chrm = find_chunk(file_, "cHRM")) apply_chromaticities(points_of_chrm(*chrm), tags);
    }
  }

  std::optional<std::string_view> icc_profile() const {
    png_charp name = nullptr;
    int compression = 0;
    png_bytep bytes = nullptr;
    png_uint_32 count = 0;
    if (!png_get_iCCP(handles_.png, handles_.info, &name, &compression, &bytes, &count)) return std::nullopt;
    return std::string_view(reinterpret_cast<const char*>(bytes), count);
  }

  ByteStream stream_;
  std::string_view file_;
  size_t position_ = 0;
  LongJump jump_{"PNG"};
  PngHandles handles_;
  int passes_ = 1;
};

}  // namespace

std::unique_ptr<Source> open_png(ByteStream stream) {
  return std::make_unique<PngSource>(std::move(stream));
}

}  // namespace vdmcheck
