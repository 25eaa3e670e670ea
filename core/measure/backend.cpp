#include "measure/backend.h"

#include <hwy/targets.h>

#include "base/error.h"
#include "gl/context.h"
#include "gl/errors.h"
#include "jnd/jnd.h"
#include "jnd2/jnd2.h"
#include "vdm/vdm.h"

namespace vdmcheck {
namespace {

std::unique_ptr<gl::Context> open_context(BackendChoice choice) {
  if (choice == BackendChoice::cpu) return nullptr;
  if (choice == BackendChoice::gl) return std::make_unique<gl::Context>(gl::Accept::kAnyRenderer);
  try {
    return std::make_unique<gl::Context>(gl::Accept::kHardwareOnly);
  } catch (const Error&) {
    return nullptr;
  }
}

}  // namespace

Device::Device(BackendChoice choice) : Device(open_context(choice)) {}

Device::Device(std::unique_ptr<gl::Context> context) : context_(std::move(context)) {}

Device::~Device() = default;

std::string Device::name() const {
  const int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  return context_ ? context_->renderer() : std::string(hwy::TargetName(targets & -targets));
}

bool Device::is_gpu() const {
  return context_ && !context_->is_software();
}

std::optional<std::string> Device::set_up(Size picture, BackendChoice choice,
                                          const std::function<void()>& make) {
  picture_ = picture;
  try {
    if (context_) context_->require_room(picture);
    make();
    return std::nullopt;
  } catch (const gl::NoRoom& error) {
    const std::string cause = fmt::format("the picture is too large for {}: {}", name(), error.what());
    if (choice != BackendChoice::automatic) throw Error("{}; try --backend cpu", cause);
    context_.reset();
    make();
    return fmt::format("It was measured on the CPU, as {}.", cause);
  }
}

std::unique_ptr<VisionModel> Device::make_model(Model model, const Viewing& viewing) {
  std::unique_ptr<VisionModel> made = follows() ? leader_->model_->make_follower() : nullptr;
  if (!made) made = make_whole_model(model, viewing);
  model_ = made.get();
  return made;
}

std::shared_ptr<motion::Matcher> Device::reference_matcher(motion::Settings settings) {
  if (follows()) return leader_->reference_matcher_.lock();
  std::shared_ptr<motion::Matcher> made = make_matcher(settings);
  reference_matcher_ = made;
  return made;
}

std::unique_ptr<VisionModel> Device::make_whole_model(Model model, const Viewing& viewing) {
  if (model == Model::vdm)
    return context_ ? vdm::make_gl_model(*context_, viewing) : vdm::make_cpu_model(viewing);
  if (model == Model::jnd2)
    return context_ ? jnd2::make_gl_model(*context_, viewing) : jnd2::make_cpu_model(viewing);
  return context_ ? jnd::make_gl_model(*context_, viewing) : jnd::make_cpu_model(viewing);
}

std::unique_ptr<motion::Matcher> Device::make_matcher(motion::Settings settings) {
  return context_ ? motion::make_gl_matcher(*context_, settings, picture_)
                  : motion::make_cpu_matcher(settings);
}

}  // namespace vdmcheck
