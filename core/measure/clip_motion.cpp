#include "measure/clip_motion.h"

#include <deque>
#include <utility>

#include "base/error.h"
#include "measure/analysers/encoder_analyser.h"
#include "measure/device.h"
#include "measure/thread_limit.h"
#include "pair/conditions.h"
#include "pair/open.h"
#include "pair/ranged_clip.h"
#include "pair/work.h"
#include "psnr/psnr.h"

namespace vdmcheck {
namespace {

Residual residual_of(uint64_t sad, const Frame& current, const Frame& prediction) {
  const double mse = psnr::mean_squared_error(current, prediction).y;
  return {sad, mse, psnr::decibels(mse, current.format())};
}

Residual pooled_residual(const ClipMotion& clip, Residual FrameMotion::*which) {
  Residual total;
  for (const FrameMotion& frame : clip.frames) {
    total.sad += (frame.*which).sad;
    total.mse += (frame.*which).mse;
  }
  total.mse /= static_cast<double>(clip.frames.size());
  total.psnr = psnr::decibels(total.mse, clip.format);
  return total;
}

FrameMotion analyse_motion(int index, const CodedMotion& coded, const motion::Matcher& matcher,
                           const ClipMotionOptions& options) {
  const motion::Field& field = matcher.field();
  const Frame earlier = matcher.earlier().to_frame();
  const Frame current = matcher.current().to_frame();
  const Frame predicted = motion::predict(matcher.earlier(), field);
  FrameMotion result{.index = index,
                     .before = residual_of(field.sad_before(), current, earlier),
                     .after = residual_of(field.sad_after(), current, predicted)};
  if (coded.from_previous_frame) {
    result.encoder = {motion::coded_residual(earlier, current, coded.blocks), result.after.sad, 1};
  }
  if (options.keep_fields) result.field = field;
  if (options.pictures) options.pictures({result.index, earlier, current, predicted, field, coded});
  return result;
}

motion::SearchScore pooled_score(const ClipMotion& clip) {
  motion::SearchScore total;
  for (const FrameMotion& frame : clip.frames) total += frame.encoder.value_or(motion::SearchScore{});
  require_scored_frames(total, clip.name);
  return total;
}

ClipMotion follow_clip(const Input& input, const ClipMotionOptions& options) {
  Clip clip = open_clip(input);
  const Description& description = clip.description();
  Device device(options.backend, options.gpu, expected_pixels(description, input.frames));
  std::unique_ptr<motion::Matcher> matcher;
  const auto note = device.set_up(description.size, options.backend,
                                  [&] { matcher = device.make_matcher(options.search); });
  ClipMotion result{clip.name(),      description.size, description.format,
                    device.backend(), device.name(),    options.search};
  if (note) result.notes.push_back(*note);

  RangedClip wanted(clip, input.frames);
  Frame frame;
  std::deque<std::pair<int, CodedMotion>>
      unmatched;  // each frame's index and vectors, until its step is ready
  const auto take_step = [&] {
    result.frames.push_back(
        analyse_motion(unmatched.front().first, unmatched.front().second, *matcher, options));
    unmatched.pop_front();
  };
  while (wanted.read(frame)) {
    if (wanted.frames_read() > 1) unmatched.emplace_back(clip.frames_read() - 1, clip.coded_motion());
    if (matcher->push(frame)) take_step();
    if (options.progress) options.progress(wanted.frames_read());
  }
  while (matcher->drain()) take_step();
  if (result.frames.empty()) throw Error("{}: it has one frame, and motion needs two", clip.name());

  result.before = pooled_residual(result, &FrameMotion::before);
  result.after = pooled_residual(result, &FrameMotion::after);
  if (input.vectors == Vectors::exported) result.encoder = pooled_score(result);
  for (std::string& read : reading_notes(clip.name(), description)) result.notes.push_back(std::move(read));
  if (description.interlaced())
    result.notes.emplace_back("It is interlaced, and is matched as whole frames.");
  return result;
}

}  // namespace

ClipMotion measure_clip_motion(const Input& input, const ClipMotionOptions& options) {
  return with_threads(options.threads, [&] { return follow_clip(input, options); });
}

}  // namespace vdmcheck
