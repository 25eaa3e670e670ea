#pragma once

#include <filesystem>
#include <memory>

#include "image/frame.h"

namespace vdmcheck {

// H.264 gives way to MPEG-4 part 2 if FFmpeg's libraries have no software encoder for it.
enum class VideoCodec { h264, mpeg4 };

// Writes sRGB frames as an MP4 file for people to watch: lossy, in 4:2:0, with an odd width or height made
// even by repeating the edge. Nothing appears under the file's name before finish(). Every Error names the
// file, and the writer is of no more use after one.
class VideoWriter {
 public:
  VideoWriter(std::filesystem::path path, Size size, double frames_per_second,
              VideoCodec codec = VideoCodec::h264);
  ~VideoWriter();
  VideoWriter(const VideoWriter&) = delete;
  VideoWriter& operator=(const VideoWriter&) = delete;

  // 8-bit RGB, of the writer's size.
  void add(const Frame& frame);
  // After at least one frame.
  void finish();

 private:
  class Encoding;

  template <class Step>
  void attempt(Step step);
  Encoding& encoding();

  std::filesystem::path path_;
  std::unique_ptr<Encoding> encoding_;
};

}  // namespace vdmcheck
