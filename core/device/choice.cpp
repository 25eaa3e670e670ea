#include "device/choice.h"

#include <hwy/targets.h>

#include "base/error.h"
#include "device/trust.h"
#include "device/turn.h"
#include "gl/context.h"

namespace vdmcheck {
namespace {

// An estimate of the least work that repays starting a driver and compiling the programs.
constexpr double kLeastGpuPixels = 50e6;

constexpr Size kTrialSize{168, 100};  // with part blocks and part tiles
constexpr int kTrialFrames = 2;

bool may_be_hardware(const GpuOptions& options) {
  return !options.device.empty() || gl::may_have_gpu();
}

// Null unless it is hardware.
std::unique_ptr<gl::Context> open_hardware(const std::string& device) {
  try {
    auto context = std::make_unique<gl::Context>(device);
    return context->is_software() ? nullptr : std::move(context);
  } catch (const Error&) {
    return nullptr;
  }
}

ChosenGpu choose_automatically(const GpuOptions& options) {
  gl::device_timeout();  // a bad one is an error, and not the lack of a device
  ChosenGpu chosen;
  if (options.takes_turns) {
    Turn turn = take_turn(options.device, FileLock::Wait::no);
    if (!turn.may_go) return {};
    chosen.turn = std::move(turn.lock);
  }
  chosen.context = open_hardware(options.device);
  if (!chosen.context) return {};
  const auto doubt = why_not_trusted(chosen.context->device(), cache_folder(),
                                     [&] { return check_gpu(*chosen.context, kTrialSize, kTrialFrames); });
  if (!doubt) return chosen;
  return {.note = fmt::format("It was measured on the CPU, as {}.", *doubt)};
}

}  // namespace

bool may_choose_gpu(BackendChoice choice, const GpuOptions& options, std::optional<double> pixels) {
  if (choice != BackendChoice::automatic) return choice == BackendChoice::gl;
  return pixels.value_or(kLeastGpuPixels) >= kLeastGpuPixels && may_be_hardware(options);
}

ChosenGpu choose_gpu(BackendChoice choice, const GpuOptions& options, std::optional<double> pixels) {
  if (!may_choose_gpu(choice, options, pixels)) return {};
  if (choice == BackendChoice::automatic) return choose_automatically(options);
  ChosenGpu chosen;
  if (options.takes_turns && may_be_hardware(options))
    chosen.turn = take_turn(options.device, FileLock::Wait::yes).lock;
  chosen.context = std::make_unique<gl::Context>(options.device);
  return chosen;
}

std::string simd_target() {
  const int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  return hwy::TargetName(targets & -targets);
}

}  // namespace vdmcheck
