#pragma once

#include <optional>

#include "media/source.h"
#include "media/video/demuxer.h"

// When a stream's pictures are shown. FFmpeg's own rate is that of a clock on which all its timestamps fall,
// which can be many times the rate of the pictures.
namespace vdmcheck {

class Timing {
 public:
  // From the packets that the demuxer has read ahead, and the rate that the decoder found, if any.
  Timing(const Demuxer& demuxer, AVRational coded_rate);

  // Of the pictures, each counted once.
  std::optional<double> frames_per_second() const { return rate_; }
  const std::optional<Repeats>& repeats() const { return repeats_; }

  struct Showing {
    std::optional<double> time;  // in seconds after the first picture's
    int count = 1;               // of frames that it fills
  };
  // Each picture in turn.
  Showing follow(const AVFrame& picture, Demuxer& demuxer);

 private:
  void time_by_flags(const Demuxer& demuxer, double nominal);
  void time_by_slots(const Demuxer& demuxer);
  void time_by_stamps(const Demuxer& demuxer);

  Clock clock_;
  double tick_;  // in seconds
  std::optional<double> rate_;
  std::optional<Repeats> repeats_;
  std::optional<double> last_time_;
  double origin_ = 0;
};

}  // namespace vdmcheck
