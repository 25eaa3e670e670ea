// libavcodec decodes the first page. It reads none of the fields below, which are those of TIFF 6.0.

#include <utility>

#include "base/error.h"
#include "media/formats.h"
#include "media/stills/still.h"

namespace vdmcheck {

std::unique_ptr<Source> open_tiff(ByteStream stream, const Input& input) {
  constexpr int kPhotometric = 262;
  constexpr int kExtraSamples = 338;
  constexpr int kSampleFormat = 339;
  constexpr uint32_t kLastPlainPhotometric = 3;  // grey either way up, RGB, and a palette
  constexpr uint32_t kPremultiplied = 1;
  constexpr uint32_t kUnsigned = 1;
  const std::string_view file = stream.peek_all();
  if (tiff_field(file, kPhotometric) > kLastPlainPhotometric || tiff_field(file, kSampleFormat) > kUnsigned)
    throw Error("only TIFF of grey, RGB or a palette, in unsigned integers, is supported; {}", kDecodeAdvice);
  const std::optional<uint32_t> extra = tiff_field(file, kExtraSamples);
  const std::optional<Orientation> orientation = exif_orientation(file);

  const std::unique_ptr<Source> decoder = open_container(std::move(stream), "tiff_pipe", input);
  const Description& stated = decoder->description();
  Frame frame(stated.size, stated.format);
  decoder->read(frame);
  if (extra == 0U) frame.set_has_alpha(false);  // it has no stated meaning
  if (extra == kPremultiplied && frame.has_alpha()) unpremultiply(frame);
  return decoded_still(std::move(frame),
                       {.tags = stated.tags, .fixed = {.range = Range::full}, .orientation = orientation});
}

}  // namespace vdmcheck
