#pragma once

#include <optional>
#include <string>

#include "media/byte_stream.h"
#include "media/formats.h"
#include "media/libav.h"
#include "media/presentation.h"

namespace vdmcheck {

// By content alone; null if there is no match. Throws Error for a format that is known but not supported.
const AVInputFormat* probe_container(ByteStream& stream, Match match);

// The packets of a file's one video stream. libavformat sees the bytes of `stream`, and can open nothing.
class Demuxer {
 public:
  Demuxer(ByteStream stream, const AVInputFormat* format);
  Demuxer(const Demuxer&) = delete;
  Demuxer& operator=(const Demuxer&) = delete;

  const AVStream& video() const { return *video_; }
  const Presentation& presentation() const { return presentation_; }
  // What the container says, if it keeps time.
  std::optional<double> frames_per_second() const;

  // Null at the end. Valid until the next call.
  const AVPacket* next_packet();

 private:
  static int on_read(void* opaque, uint8_t* bytes, int count);
  static int64_t on_seek(void* opaque, int64_t offset, int whence);

  void open(const AVInputFormat* format);
  void find_video();
  void choose_video();
  void check_index() const;
  void check_transport_packets(int64_t length) const;
  void check(const LibavErrors& errors, int status) const;

  ByteStream stream_;
  std::string stream_failure_;  // an exception may not cross libavformat's C frames
  int64_t bytes_read_ = 0;
  bool needs_seeking_;
  LibavPtr<AVIOContext> io_;
  LibavPtr<AVFormatContext> context_;
  LibavPtr<AVPacket> packet_;
  AVStream* video_ = nullptr;
  Presentation presentation_;
};

}  // namespace vdmcheck
