#include "measure/device.h"

#include "base/error.h"
#include "gl/context.h"
#include "gl/errors.h"
#include "jnd/jnd.h"
#include "jnd2/jnd2.h"
#include "jnd3/parameters.h"
#include "vdm/vdm.h"

namespace vdmcheck {

Device::Device(BackendChoice choice, const GpuOptions& gpu, std::optional<double> pixels)
    : gpu_(choose_gpu(choice, gpu, pixels)) {}

Device::Device(std::unique_ptr<gl::Context> context) : gpu_{.context = std::move(context)} {}

Device::~Device() = default;

std::string Device::name() const {
  return gpu_.context ? gpu_.context->renderer() : simd_target();
}

std::optional<std::string> Device::set_up(Size picture, BackendChoice choice,
                                          const std::function<void()>& make) {
  picture_ = picture;
  try {
    if (gpu_.context) gpu_.context->require_room(picture);
    make();
    return gpu_.note;
  } catch (const gl::NoRoom& error) {
    const std::string cause = fmt::format("the picture is too large for {}: {}", name(), error.what());
    if (choice != BackendChoice::automatic) throw Error("{}; try --backend cpu", cause);
    gpu_.context.reset();
    gpu_.turn.reset();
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
    return gpu_.context ? vdm::make_gl_model(*gpu_.context, viewing) : vdm::make_cpu_model(viewing);
  if (model == Model::jnd)
    return gpu_.context ? jnd::make_gl_model(*gpu_.context, viewing) : jnd::make_cpu_model(viewing);
  const jnd2::Parameters& parameters = model == Model::jnd2 ? jnd2::calibrated() : jnd3::calibrated();
  return gpu_.context ? jnd2::make_gl_model(*gpu_.context, viewing, parameters)
                      : jnd2::make_cpu_model(viewing, parameters);
}

std::unique_ptr<motion::Matcher> Device::make_matcher(motion::Settings settings) {
  return gpu_.context ? motion::make_gl_matcher(*gpu_.context, settings, picture_)
                      : motion::make_cpu_matcher(settings);
}

}  // namespace vdmcheck
