#include "media/video/video_bytes.h"

#include "base/error.h"
#include "media/video/demuxer.h"

namespace vdmcheck {

std::optional<int64_t> video_bytes(const std::filesystem::path& file, int64_t file_bytes) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return file_bytes;
  try {
    ByteStream stream(file);
    const bool is_still =
        has_brand(stream, "mif1") && !has_brand(stream, "avis") && !has_brand(stream, "msf1");
    if (is_still || !starts_like_a_container(stream)) return file_bytes;
    const AVInputFormat* format = probe_container(stream, Recognition::sure);
    if (format == nullptr || !wraps_streams(format)) return file_bytes;
    Demuxer demuxer(std::move(stream), format);
    int64_t bytes = demuxer.header_bytes();
    while (const AVPacket* packet = demuxer.next_packet()) {
      bytes += packet->size;
      demuxer.take_slots();
    }
    return bytes > 0 ? std::optional(bytes) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace vdmcheck
