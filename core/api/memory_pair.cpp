#include "api/memory_pair.h"

#include <utility>

#include "api/translate.h"
#include "api/view.h"
#include "base/error.h"

namespace vdmcheck::api {

MemoryPair::MemoryPair(MeasureOptions options, std::optional<double> frames_per_second)
    : options_(std::move(options)),
      pair_{.reference = {"The reference"}, .test = {"The test"}, .declared_rate = frames_per_second} {}

void MemoryPair::add(const core::FrameView& reference, const core::FrameView& test) {
  if (count_ == 1) start(Extent::several_frames);
  take(0, reference);
  take(1, test);
  if (frames_[0].size() != frames_[1].size()) {
    throw Error("the sizes differ: the reference is {}x{} and the test is {}x{}", reference.width,
                reference.height, test.width, test.height);
  }
  if (meter_) measure_frames(*meter_);
  ++count_;
}

Measurement MemoryPair::finish() {
  if (count_ == 0) throw Error("no frames were added");
  Measurement result = (meter_ ? *meter_ : start(Extent::still)).finish();
  if (const auto shift = shifts_.shift())
    result.notes.push_back(fmt::format("Beware: {}.", describe(*shift)));
  return result;
}

void MemoryPair::take(int side, const core::FrameView& view) {
  try {
    if (count_ == 0) {
      Description& description = (side == 0 ? pair_.reference : pair_.test).description;
      description = translate(view);
      frames_[side] = Frame(description.size, description.format);
      first_views_[side] = view;
    }
    require_same_signal(view, first_views_[side]);
    copy_samples(view, frames_[side]);
  } catch (const Error& error) {
    throw Error("frame {} of the {}: {}", count_, kSideNames[side], error.what());
  }
}

Meter& MemoryPair::start(Extent extent) {
  pair_.extent = extent;
  Meter& meter = meter_.emplace(
      pair_, resolve_conditions(pair_, [this](const FrameTaker& take) { take(frames_[0], frames_[1]); }),
      options_);
  measure_frames(meter);
  return meter;
}

void MemoryPair::measure_frames(Meter& meter) {
  shifts_.push(frames_[0], frames_[1]);
  meter.push(frames_[0], frames_[1]);
}

}  // namespace vdmcheck::api
