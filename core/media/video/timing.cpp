#include "media/video/timing.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace vdmcheck {
namespace {

// The most pictures by which decoding runs ahead of display, in H.264 and HEVC.
constexpr size_t kMostReordered = 16;
// A longer step, in usual ones, is a break in the timestamps and not a picture that is held.
constexpr int64_t kLongestStep = 100;
// So that a damaged duration cannot hold a picture for ever.
constexpr int kMostShowings = 1 << 16;
// Flags show a picture three times at most. A longer duration comes of a change of rate in mid-stream.
constexpr double kMostFlaggedShowings = 3.1;

std::optional<double> positive(AVRational rate) {
  return rate.num > 0 && rate.den > 0 ? std::optional(av_q2d(rate)) : std::nullopt;
}

bool is_whole(double count) {
  return count > 0.5 && std::abs(count - std::round(count)) < 0.02;
}

double flagged_showings(double frame_times) {
  return frame_times > kMostFlaggedShowings ? 1 : std::max(frame_times, 1.0);
}

double mean_of(const std::vector<double>& values) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

Repeats repeats_of(const std::vector<double>& counts, double shown_rate) {
  const auto [least, most] = std::ranges::minmax(counts);
  return {shown_rate, shown_rate / mean_of(counts), least > 1.5 && most - least < 0.5};
}

int64_t duration_of(const AVFrame& picture) {
#if LIBAVUTIL_VERSION_MAJOR >= 58
  return picture.duration;
#else
  return picture.pkt_duration;
#endif
}

}  // namespace

Timing::Timing(const Demuxer& demuxer, AVRational coded_rate)
    : clock_(demuxer.clock()), tick_(av_q2d(demuxer.video().time_base)) {
  if (clock_ == Clock::slots) time_by_slots(demuxer);
  if (clock_ == Clock::stamps) time_by_stamps(demuxer);
  if (!rate_) rate_ = positive(coded_rate);
  if (clock_ == Clock::flags && rate_) time_by_flags(demuxer, *rate_);
}

// libavformat's parsers turn the flags into durations. Two frames or three are a repeat, and three fields are
// pull-down. A lone field is half a picture.
void Timing::time_by_flags(const Demuxer& demuxer, double nominal) {
  std::vector<double> counts;
  for (const PacketTime& packet : demuxer.first_packets())
    counts.push_back(flagged_showings(static_cast<double>(packet.duration) * tick_ * nominal));
  if (counts.empty() || !std::ranges::all_of(counts, [](double count) { return is_whole(2 * count); }))
    return;
  if (std::ranges::all_of(counts, is_whole)) {
    repeats_ = repeats_of(counts, nominal);
    rate_ = repeats_->coded_rate;
    return;
  }
  // A part of a cadence has nearly its mean. These are 3:2, and one field in twelve pictures.
  double mean = mean_of(counts);
  for (const double cadence : {1.25, 25.0 / 24}) {
    if (std::abs(mean - cadence) * static_cast<double>(counts.size()) < 0.5) mean = cadence;
  }
  rate_ = nominal / mean;
}

void Timing::time_by_slots(const Demuxer& demuxer) {
  std::vector<double> counts;
  for (const PacketTime& packet : demuxer.first_packets())
    counts.push_back(static_cast<double>(packet.slots));
  // The last packet's share is known only from the stream's stated length.
  if (counts.size() > 1) counts.pop_back();
  if (counts.empty()) return;
  repeats_ = repeats_of(counts, 1 / tick_);
  rate_ = repeats_->coded_rate;
}

void Timing::time_by_stamps(const Demuxer& demuxer) {
  const std::optional<double> guessed = positive(demuxer.guessed_rate());
  const std::optional<double> average = positive(demuxer.video().avg_frame_rate);
  rate_ = guessed;
  std::vector<int64_t> stamps;
  bool has_empty = false;
  for (const PacketTime& packet : demuxer.first_packets()) {
    if (packet.stamp == AV_NOPTS_VALUE) return;
    stamps.push_back(packet.stamp);
    has_empty = has_empty || packet.slots > 1;
  }
  std::ranges::sort(stamps);
  if (!demuxer.has_read_all()) stamps.resize(stamps.size() - std::min(stamps.size() / 2, kMostReordered));
  if (stamps.size() < 2) return;
  std::vector<int64_t> steps(stamps.size());
  std::adjacent_difference(stamps.begin(), stamps.end(), steps.begin());
  steps.erase(steps.begin());
  std::ranges::sort(steps);
  const int64_t usual = steps[steps.size() / 2];
  std::erase_if(steps, [usual](int64_t step) { return step / kLongestStep > usual; });
  const double seconds = static_cast<double>(std::reduce(steps.begin(), steps.end())) * tick_;
  if (seconds <= 0) return;

  // A stated rate is exact where the timestamps are rounded, so it stands if it is out by under half a frame.
  const auto count = static_cast<double>(steps.size());
  const auto fits = [&](std::optional<double> rate, double frames) {
    return rate && std::abs(*rate * seconds - frames) < 0.5 + 0.001 * frames;
  };
  if (has_empty && guessed) repeats_ = {*guessed, count / seconds, false};
  // Each field of an interlaced picture may have a packet.
  const AVFieldOrder order = demuxer.video().codecpar->field_order;
  if (fits(guessed, count) || (order > AV_FIELD_PROGRESSIVE && fits(guessed, count / 2))) return;
  // MP4 knows its whole length.
  rate_ = fits(average, count) || (average && !demuxer.has_read_all() && demuxer.video().nb_frames > 0)
              ? *average
              : count / seconds;
}

Timing::Showing Timing::follow(const AVFrame& picture, Demuxer& demuxer) {
  Showing showing;
  auto count = static_cast<double>(demuxer.take_slots());
  if (clock_ == Clock::flags && repeats_)
    count = flagged_showings(static_cast<double>(duration_of(picture)) * tick_ * repeats_->shown_rate);
  if (is_whole(count)) showing.count = static_cast<int>(std::lround(std::min<double>(count, kMostShowings)));
  if (clock_ != Clock::stamps || !rate_) return showing;

  const int64_t stamp = picture.best_effort_timestamp;
  const double due = last_time_ ? *last_time_ + 1 / *rate_ : 0;
  const double time = static_cast<double>(stamp) * tick_;
  if (stamp != AV_NOPTS_VALUE && (!last_time_ || time - origin_ <= *last_time_)) origin_ = time - due;
  showing.time = last_time_ = stamp == AV_NOPTS_VALUE ? due : time - origin_;
  return showing;
}

}  // namespace vdmcheck
