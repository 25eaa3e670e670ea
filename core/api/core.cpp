#include <vdmcheck/core.h>

#include <utility>

#include "api/memory_pair.h"
#include "api/translate.h"
#include "api/worker.h"
#include "base/names.h"
#include "base/text.h"

namespace vdmcheck::core {
namespace {

// The folders' Error is not exported, so a caller could not catch it by name.
template <class Action>
auto with_public_errors(Action action) {
  try {
    return action();
  } catch (const vdmcheck::Error& error) {
    throw Error(error.what());
  }
}

std::optional<double> value_in(const MetricSet& metrics, std::string_view name) {
  return metrics.get(with_public_errors([&] { return find_named("metric", name, metric_table()).metric; }));
}

const MetricSet& frame_of(const Measurement& measurement, size_t frame) {
  if (frame < measurement.frames.size()) return measurement.frames[frame];
  throw Error(fmt::format("there is no frame {}: the result has {}, counted from 0", frame,
                          counted(measurement.frames.size(), "frame")));
}

// The caller gives the state back only once all has gone well, so that any failure ends the sequence.
template <class State>
std::unique_ptr<State> claim(std::unique_ptr<State>& state) {
  if (!state) throw Error("the sequence has ended: it was finished or moved from, or an earlier call failed");
  return std::move(state);
}

}  // namespace

struct Result::Data : Measurement {};

double Result::metric(std::string_view name) const {
  if (const auto value = value_in(data_->metrics, name)) return *value;
  throw Error(fmt::format("{} was not measured", name));
}

double Result::metric(std::string_view name, size_t frame) const {
  if (const auto value = value_in(frame_of(*data_, frame), name)) return *value;
  throw Error(fmt::format("{} was not measured for frame {}", name, frame));
}

bool Result::has(std::string_view name) const {
  return value_in(data_->metrics, name).has_value();
}

bool Result::has(std::string_view name, size_t frame) const {
  return value_in(frame_of(*data_, frame), name).has_value();
}

size_t Result::frame_count() const {
  return data_->frames.size();
}

Backend Result::backend() const {
  return data_->backend == vdmcheck::Backend::gl ? Backend::gl : Backend::cpu;
}

const char* Result::note(size_t index) const {
  return index < data_->notes.size() ? data_->notes[index].c_str() : nullptr;
}

struct Sequence::State {
  explicit State(const Options& options) : worker(options.threads) {
    run([&] {
      pair = std::make_unique<api::MemoryPair>(api::translate(options), options.frames_per_second);
    });
  }
  ~State() {
    worker.run([this] { pair.reset(); });
  }

  void run(const std::function<void()>& job) {
    with_public_errors([&] { worker.run(job); });
  }

  api::Worker worker;
  std::unique_ptr<api::MemoryPair> pair;  // touched only on the worker
};

Sequence::Sequence(const Options& options) : state_(std::make_unique<State>(options)) {}
Sequence::Sequence(Sequence&& other) noexcept = default;
Sequence& Sequence::operator=(Sequence&& other) noexcept = default;
Sequence::~Sequence() = default;

void Sequence::add(const FrameView& reference, const FrameView& test) {
  std::unique_ptr<State> state = claim(state_);
  state->run([&] { state->pair->add(reference, test); });
  state_ = std::move(state);
}

Result Sequence::finish() {
  const std::unique_ptr<State> state = claim(state_);
  Result result;
  state->run([&] { result.data_ = std::make_shared<Result::Data>(Result::Data{state->pair->finish()}); });
  return result;
}

Result compare(const FrameView& reference, const FrameView& test, const Options& options) {
  Sequence still(options);
  still.add(reference, test);
  return still.finish();
}

}  // namespace vdmcheck::core
