#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "media/source.h"

namespace vdmcheck {

// An open input of any format; a still is a clip of one frame. Every Error names the file.
class Clip {
 public:
  Clip(std::string name, std::optional<int64_t> file_bytes, std::unique_ptr<Source> source);

  const std::string& name() const { return name_; }
  // None for a pipe.
  std::optional<int64_t> file_bytes() const { return file_bytes_; }
  const Description& description() const { return source_->description(); }
  int frames_read() const { return frames_read_; }
  // Of the last frame read. It needs Vectors::exported.
  const CodedMotion& coded_motion() const { return source_->coded_motion(); }

  bool at_end();
  // When the next frame is shown, in seconds after the first; at the end, when the last one's turn is over.
  // None if the clip has no rate.
  std::optional<double> next_time();
  // False at the end. `frame` is allocated only if it does not have the clip's size and format already.
  bool read(Frame& frame);

 private:
  std::string name_;
  std::optional<int64_t> file_bytes_;
  std::unique_ptr<Source> source_;
  int frames_read_ = 0;
  std::optional<double> last_time_;
};

// Throws Error if a sample is above the frame's depth.
void check_depth(const Frame& frame);

}  // namespace vdmcheck
