#include "media/formats.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "media/vector_export.h"

namespace vdmcheck {
namespace {

using namespace std::string_view_literals;

bool has_raw_extension(const std::filesystem::path& path) {
  constexpr std::string_view kExtensions[] = {".yuv", ".raw", ".rgb", ".gray", ".nv12"};
  return std::ranges::any_of(
      kExtensions, [&](std::string_view raw) { return same_but_for_case(path.extension().string(), raw); });
}

// Spares most raw files the loading of libavformat, which has the last word on the rest.
bool starts_like_a_container(ByteStream& stream) {
  // Annex B and MPEG start codes, an OBU temporal delimiter, MPEG-TS, Matroska, IVF, AVI and WebP, and so on.
  constexpr std::string_view kStarts[] = {"\0\0\1"sv, "\0\0\0"sv, "\x12\0"sv, "G",   "\x1a\x45\xdf\xa3",
                                          "DKIF",     "RIFF",     "OggS",     "FLV", "nut/",
                                          "BM",       "P5",       "P6"};
  const std::string_view head = stream.peek(8);
  const bool m2ts = head.size() > 4 && head[4] == 'G';  // after its time code
  return m2ts || head.ends_with("ftyp") ||
         std::ranges::any_of(kStarts, [&](std::string_view start) { return head.starts_with(start); });
}

}  // namespace

std::unique_ptr<Source> open_by_content(ByteStream& stream, const Input& input) {
  const std::string_view head = stream.peek(kY4mSignature.size());
  if (head.empty()) throw Error("it is empty");
  const auto without_vectors = [&](std::unique_ptr<Source> source) {
    if (input.vectors == Vectors::exported) VectorExport::refuse("uncompressed video or a still picture");
    return source;
  };
  if (head.starts_with(kY4mSignature)) return without_vectors(open_y4m(std::move(stream), input.declared));
  if (head.starts_with(kPngSignature)) return without_vectors(open_png(std::move(stream)));
  if (head.starts_with(kJpegSignature)) return without_vectors(open_jpeg(std::move(stream)));

  const bool named_raw = has_raw_extension(input.path);
  if (named_raw && !starts_like_a_container(stream)) return without_vectors(nullptr);
  const bool may_be_raw = named_raw || input.declared.size || input.declared.pix_fmt;
  if (auto source = try_open_container(stream, may_be_raw ? Match::sure : Match::any, input)) return source;
  if (may_be_raw) return without_vectors(nullptr);
  throw Error("its format is not recognised; if it is raw video, declare its size and pixel format");
}

}  // namespace vdmcheck
