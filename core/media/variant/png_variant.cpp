// libpng reads and writes the pixels alone. Every other chunk is the file's own.
#include <png.h>

#include <vector>

#include "media/formats.h"
#include "media/numbers.h"
#include "media/size_and_rate.h"
#include "media/stills/long_jump.h"
#include "media/variant/variant.h"

namespace vdmcheck {
namespace {

struct Chunks {
  std::string_view before;
  std::string_view pixels;  // the IDAT chunks, which follow one another
  std::string_view after;
};

Chunks split_at_pixels(std::string_view file) {
  constexpr size_t kFraming = 12;  // length, type and CRC
  const auto skip_while = [file](size_t at, bool are_pixels) {
    while (at + kFraming <= file.size() && (file.substr(at + 4, 4) == "IDAT") == are_pixels)
      at += unsigned_at(file, at, 4, std::endian::big) + kFraming;
    return std::min(at, file.size());
  };
  const size_t first = skip_while(kPngSignature.size(), false);
  const size_t end = skip_while(first, true);
  return {file.substr(0, first), file.substr(first, end - first), file.substr(end)};
}

// A pixel of fewer than 8 bits has a byte to itself.
struct Pixels {
  Size size;
  int depth = 0;
  int colour_type = 0;
  int interlace = 0;
  std::vector<uint8_t> bytes;

  std::vector<png_bytep> rows() {
    std::vector<png_bytep> starts(size.height);
    for (size_t y = 0; y < starts.size(); ++y) starts[y] = &bytes[y * (bytes.size() / starts.size())];
    return starts;
  }
};

struct Handles {
  LongJump jump{"PNG"};
  png_structp reader = png_create_read_struct(PNG_LIBPNG_VER_STRING, &jump, on_error, on_warning);
  png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, &jump, on_error, on_warning);
  png_infop read_info = png_create_info_struct(reader);
  png_infop write_info = png_create_info_struct(writer);

  ~Handles() {
    png_destroy_read_struct(&reader, &read_info, nullptr);
    png_destroy_write_struct(&writer, &write_info);
  }

  static void on_error(png_structp png, const char* message) {
    static_cast<LongJump*>(png_get_error_ptr(png))->fail(message);
  }
  static void on_warning(png_structp /*png*/, const char* /*message*/) {}
};

void on_read(png_structp png, png_bytep bytes, size_t count) {
  auto& left = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (left.copy(reinterpret_cast<char*>(bytes), count) < count) png_error(png, "truncated");
  left.remove_prefix(count);
}

void on_write(png_structp png, png_bytep bytes, size_t count) {
  static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(bytes), count);
}

Pixels read_pixels(std::string_view file, Handles& handles) {
  png_structp png = handles.reader;
  png_infop info = handles.read_info;
  Pixels pixels;
  handles.jump.guard([&] {
    png_set_read_fn(png, &file, on_read);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png, info);
    png_get_IHDR(png, info, nullptr, nullptr, &pixels.depth, &pixels.colour_type, &pixels.interlace, nullptr,
                 nullptr);
    pixels.size = {static_cast<int>(png_get_image_width(png, info)),
                   static_cast<int>(png_get_image_height(png, info))};
    check_size(pixels.size);
    png_set_packing(png);
    png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  pixels.bytes.resize(png_get_rowbytes(png, info) * pixels.size.height);
  std::vector<png_bytep> rows = pixels.rows();
  handles.jump.guard([&] { png_read_image(png, rows.data()); });
  return pixels;
}

std::string write_pixels(Pixels& pixels, Handles& handles) {
  png_structp png = handles.writer;
  std::string file;
  std::vector<png_bytep> rows = pixels.rows();
  // A palette's indices are stored as grey samples are.
  const int type = pixels.colour_type == PNG_COLOR_TYPE_PALETTE ? PNG_COLOR_TYPE_GRAY : pixels.colour_type;
  handles.jump.guard([&] {
    png_set_write_fn(png, &file, on_write, [](png_structp) {});
    png_set_compression_level(png, 1);
    png_set_IHDR(png, handles.write_info, pixels.size.width, pixels.size.height, pixels.depth, type,
                 pixels.interlace, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, handles.write_info);
    png_set_packing(png);
    png_write_image(png, rows.data());
    png_write_end(png, nullptr);
  });
  return file;
}

}  // namespace

std::string png_variant(std::string_view file, Variation variation) {
  Handles handles;
  if (handles.read_info == nullptr || handles.write_info == nullptr) throw Error("libpng cannot start");
  const Pixels pixels = read_pixels(file, handles);
  Pixels varied = pixels;
  vary_samples(SampleGrid::of_pixels(pixels.size, pixels.bytes.size() / pixels.size.area()), variation,
               pixels.bytes, varied.bytes);
  const Chunks own = split_at_pixels(file);
  return fmt::format("{}{}{}", own.before, split_at_pixels(write_pixels(varied, handles)).pixels, own.after);
}

}  // namespace vdmcheck
