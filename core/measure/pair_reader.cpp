#include "measure/pair_reader.h"

#include <tbb/task_group.h>

#include <exception>
#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {
namespace {

template <class Action>
std::exception_ptr failure_of(const Action& action) {
  try {
    action();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

PairReader::PairReader(ClipPair& clips, FrameRange reference, FrameRange test)
    : clips_{{{clips.reference, reference}, {clips.test, test}}} {
  read_pair(current_, [] {});
  if (!clips_[0].at_end() || !clips_[1].at_end()) return;
  const bool whole = clips_[0].has_read_whole_clip() && clips_[1].has_read_whole_clip();
  extent_ = whole ? Extent::still : Extent::one_frame;
}

void PairReader::for_each(const Visitor& visit) {
  const std::function<void()> visit_current = [&] {
    shifts_.push(current_[0], current_[1]);
    visit(current_[0], current_[1]);
  };
  while (read_pair(next_, visit_current)) std::swap(current_, next_);
}

void PairReader::note_pairing(std::vector<std::string>& notes) const {
  if (clips_[0].first() > 0 || clips_[1].first() > 0) {
    notes.push_back(
        fmt::format("Frame 0 of these results is frame {} of the reference and frame {} of the test.",
                    clips_[0].first(), clips_[1].first()));
  }
  if (const auto shift = describe_shift()) notes.push_back(fmt::format("Beware: {}.", *shift));
}

std::optional<std::string> PairReader::describe_shift() const {
  std::optional<Shift> shift = shifts_.shift();
  if (!shift) return std::nullopt;
  shift->reference_frame += clips_[0].first();
  shift->test_frame += clips_[1].first();
  return fmt::format("{}; --{}-start skips frames", describe(*shift),
                     shift->frames > 0 ? "reference" : "test");
}

bool PairReader::read_pair(Frames& frames, const std::function<void()>& meanwhile) {
  test_motion_ = clips_[1].coded_motion();  // the read below replaces it
  // Failures are kept apart, so that the one reported does not depend on which thread was quicker.
  std::array<std::exception_ptr, 2> failures;
  std::array<bool, 2> got{};
  tbb::task_group reads;
  for (const int side : {0, 1}) {
    reads.run(
        [&, side] { failures[side] = failure_of([&] { got[side] = clips_[side].read(frames[side]); }); });
  }
  const std::exception_ptr own_failure = failure_of(meanwhile);
  reads.wait();
  for (const std::exception_ptr& failure : {own_failure, failures[0], failures[1]}) {
    if (failure) std::rethrow_exception(failure);
  }
  if (got[0] != got[1]) refuse_lengths(frames[got[0] ? 0 : 1]);
  return got[0];
}

void PairReader::refuse_lengths(Frame& scratch) {
  for (RangedClip& clip : clips_) {
    while (clip.read(scratch)) {
    }
  }
  const auto from = [](const RangedClip& clip) {
    return clip.first() > 0 ? fmt::format(" from frame {} on", clip.first()) : "";
  };
  const std::optional<std::string> shift = describe_shift();
  throw Error("the lengths differ: {} has {}{} and {} has {}{}; {}--frames N measures N frames of each",
              clips_[0].name(), counted(clips_[0].frames_read(), "frame"), from(clips_[0]), clips_[1].name(),
              clips_[1].frames_read(), from(clips_[1]), shift ? *shift + ", and " : "");
}

}  // namespace vdmcheck
