#include "media/writers/png_writer.h"

#include <png.h>

#include <vector>

#include "base/error.h"
#include "base/files.h"

namespace vdmcheck {
namespace {

std::string encode_with_flags(const Frame& frame, png_uint_32 flags) {
  const PixelFormat format = frame.format();
  if (format.family == ColourFamily::ycbcr || format.bit_depth != 8)
    throw Error("cannot write {} as PNG", to_string(format));
  const int channels = format.plane_count();
  const int64_t area = frame.size().area();
  std::vector<uint8_t> pixels(area * channels);
  for (int channel = 0; channel < channels; ++channel) {
    const uint8_t* plane = frame.row<uint8_t>(channel, 0);
    for (int64_t i = 0; i < area; ++i) pixels[i * channels + channel] = plane[i];
  }

  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = frame.size().width;
  image.height = frame.size().height;
  image.format = channels == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB;
  image.flags = flags;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (!png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr))
    throw Error("cannot encode a PNG picture: {}", image.message);
  bytes.resize(size);
  return bytes;
}

}  // namespace

void write_png(const std::filesystem::path& path, const Frame& frame) {
  write_file(path, encode_with_flags(frame, PNG_IMAGE_FLAG_FAST));
}

std::string encode_png(const Frame& frame) {
  return encode_with_flags(frame, 0);
}

}  // namespace vdmcheck
