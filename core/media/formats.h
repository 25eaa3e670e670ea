#pragma once

#include <memory>
#include <string_view>

#include "media/byte_stream.h"
#include "media/input.h"
#include "media/source.h"

namespace vdmcheck {

constexpr std::string_view kY4mSignature = "YUV4MPEG2";
constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1a\n";
constexpr std::string_view kJpegSignature = "\xff\xd8\xff";

// Ends the refusal of a file that is sound, but that cannot be read faithfully.
constexpr std::string_view kDecodeAdvice = "decode it to PNG or y4m first (in a suite, with decode)";

// Chooses among the readers below. Null, with nothing taken from `stream`, for raw video.
std::unique_ptr<Source> open_by_content(ByteStream& stream, const Input& input);

std::unique_ptr<Source> open_y4m(ByteStream stream, const Declared& declared);
std::unique_ptr<Source> open_png(ByteStream stream);
std::unique_ptr<Source> open_jpeg(ByteStream stream);

// What is not declared is taken from `partner`, which may be null.
std::unique_ptr<Source> open_raw(ByteStream stream, const Declared& declared, const Description* partner);

// Raw samples can look faintly like a stream, so where they are possible only a sure match counts.
enum class Match { any, sure };
// Null, with nothing taken from `stream`, if libavformat does not recognise it.
std::unique_ptr<Source> try_open_container(ByteStream& stream, Match match, const Input& input);

}  // namespace vdmcheck
