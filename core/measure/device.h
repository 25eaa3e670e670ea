#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "measure/measure.h"
#include "motion/search.h"

namespace vdmcheck {

// Where the models run. It outlives them, and is used by one thread at a time.
class Device {
 public:
  // See choose_gpu().
  explicit Device(BackendChoice choice, const GpuOptions& gpu = {},
                  std::optional<double> pixels = std::nullopt);
  // The CPU, if there is no context.
  explicit Device(std::unique_ptr<gl::Context> context);
  ~Device();
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  Backend backend() const { return gpu_.context ? Backend::gl : Backend::cpu; }
  // The GL renderer, or the SIMD target.
  std::string name() const;

  // Runs `make`, which makes all that will run on pictures of this size, and keeps nothing if it throws. If
  // the GPU has no room, that is an Error unless `choice` is automatic: the device then becomes the CPU,
  // `make` runs again, and a note that says so is returned, as is one on a GPU that was not trusted.
  std::optional<std::string> set_up(Size picture, BackendChoice choice, const std::function<void()>& make);

  // What is made after this takes the reference's work from what `leader` made, for one Viewing and with the
  // same options. Both are the CPU, and the leader's analysers outlive these.
  void follow(const Device& leader) { leader_ = &leader; }
  bool follows() const { return leader_ != nullptr; }

  std::unique_ptr<VisionModel> make_model(Model model, const Viewing& viewing);
  std::unique_ptr<motion::Matcher> make_matcher(motion::Settings settings);
  // One that follows gets its leader's, and must not push to it.
  std::shared_ptr<motion::Matcher> reference_matcher(motion::Settings settings);

 private:
  std::unique_ptr<VisionModel> make_whole_model(Model model, const Viewing& viewing);

  ChosenGpu gpu_;
  Size picture_{1, 1};  // as set up
  const Device* leader_ = nullptr;
  // For followers: the last that were made.
  const VisionModel* model_ = nullptr;
  std::weak_ptr<motion::Matcher> reference_matcher_;
};

}  // namespace vdmcheck
