#include "jnd/gl_pipeline.h"
#include "jnd2/bands.h"
#include "jnd2/jnd2.h"

namespace vdmcheck::jnd2 {
namespace {

class GlEnergies final : public jnd::GlPipeline {
 public:
  GlEnergies(gl::Context& gpu, const Viewing& viewing, const Parameters& parameters)
      : GlPipeline(gpu, make_plan(viewing, parameters), viewing) {
    for (const Band& band : plan().bands)
      energies_.push_back(texture(band.level + plan().pooling, gl::Format::kRgba32f));
  }

 private:
  void prepare(size_t index) override {
    const Band& band = plan().bands[index];
    std::vector<gl::Define> defines = {contrast_define(index),
                                       {"TAPS", std::span<const float>(kPoolingTaps)}};
    Arguments arguments = contrast_arguments(index);
    arguments.emplace_back("energies", energies_[index]);
    arguments.emplace_back("added_weight", band.added_weight);
    if (is_of_light(band)) {
      defines.insert(defines.end(), {{"OWN_CONTRAST", 1}, {"ELONGATION", static_cast<float>(kElongation)}});
      arguments.emplace_back("root_dark", band.root_dark);
      arguments.emplace_back("luminance", luma(band.level + plan().pooling));
    }
    context().program("jnd2/energy.glsl", defines).run(energies_[index].size(), arguments);
  }

  // Runs a shader that includes jnd2/response.glsl, with that file's arguments added.
  void run_with_response(std::string_view shader, size_t index, Arguments arguments) {
    const Band& band = plan().bands[index];
    const jnd::Masker masker = band.maskers.empty() ? jnd::Masker{index, 0} : band.maskers.front();
    arguments.insert(arguments.end(), {{"energies", energies_[index]},
                                       {"finer_energies", energies_[masker.band]},
                                       {"mask_gain", masker.gain},
                                       {"loss_weight", plan().loss_weight},
                                       {"reference_share", plan().reference_share},
                                       {"exponent", band.transducer.exponent},
                                       {"slope", band.transducer.slope},
                                       {"self", band.transducer.self},
                                       {"pool", band.transducer.pool}});
    context().program(shader, {{"LEAST_ENERGY", kLeastEnergy}}).run(energies_[index].size(), arguments);
  }

  void add_difference(size_t index, Size /*size*/, Arguments arguments) override {
    run_with_response("jnd2/difference.glsl", index, std::move(arguments));
  }

  // No frame stores a mask or a response, so they are worked out again.
  void add_stages(size_t index, std::vector<StagePlane>& stages) override {
    const gl::Texture both(context(), energies_[index].size(), gl::Format::kRg32f);
    run_with_response("jnd2/stages.glsl", index, {{"mask_and_response", both}});
    std::vector<Plane<float>> energies = read_planes(energies_[index]);
    std::vector<Plane<float>> planes = read_planes(both);
    add_band_stages(plan().bands[index], energies, std::move(planes[0]), std::move(planes[1]), stages);
  }

  std::vector<gl::Texture> energies_;  // by band, with a channel for each Energy
};

}  // namespace

std::unique_ptr<VisionModel> make_gl_model(gl::Context& context, const Viewing& viewing,
                                           const Parameters& parameters) {
  const gl::Current held = context.make_current();
  return std::make_unique<GlEnergies>(context, viewing, parameters);
}

}  // namespace vdmcheck::jnd2
