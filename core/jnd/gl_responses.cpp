#include "jnd/bands.h"
#include "jnd/gl_pipeline.h"
#include "jnd/jnd.h"

namespace vdmcheck::jnd {
namespace {

struct GlBand {
  gl::Texture contrast;
  std::vector<gl::Texture> activity;  // by the level that it masks
};

class GlResponses final : public GlPipeline {
 public:
  GlResponses(gl::Context& gpu, const Viewing& viewing, const Parameters& parameters)
      : GlPipeline(gpu, make_plan(viewing, parameters), viewing) {
    for (const Band& band : plan().bands) {
      GlBand& textures = bands_.emplace_back();
      textures.contrast = texture(band.level, gl::Format::kRgba32f);
      textures.activity.resize(band.finest_masked_level);
      for (int level = band.finest_masked_level; level <= band.level; ++level)
        textures.activity.push_back(texture(level + 1, gl::Format::kRg32f));
    }
  }

 private:
  void prepare(size_t index) override {
    GlBand& textures = bands_[index];
    Arguments arguments = contrast_arguments(index);
    arguments.emplace_back("contrast", textures.contrast);
    context()
        .program("jnd/store_contrast.glsl", {contrast_define(index)})
        .run(textures.contrast.size(), arguments);
    activity(plan().bands[index], textures);
  }

  void activity(const Band& band, GlBand& textures) {
    gl::Texture& own_level = textures.activity[band.level];
    context()
        .program("jnd/activity.glsl", {{"TAPS", std::span<const float>(kBinomial5)}})
        .run(own_level.size(), {{"contrast", textures.contrast}, {"activity", own_level}});
    for (int level = band.level; level > band.finest_masked_level; --level) {
      expand(context(), textures.activity[level], textures.activity[level - 1]);
    }
  }

  // Runs a shader that includes jnd/response.glsl, with that file's arguments added.
  void run_with_response(std::string_view shader, size_t index, Size size, Arguments arguments) {
    const Band& band = plan().bands[index];
    gl::Argument::Textures activities;
    std::vector<double> gains;
    for (const Masker& masker : band.maskers) {
      activities.push_back(&bands_[masker.band].activity[band.level]);
      gains.push_back(masker.gain);
    }
    arguments.insert(arguments.end(), {{"contrast", bands_[index].contrast},
                                       {"activities", activities},
                                       {"masker_gains", std::span<const double>(gains)},
                                       {"exponent", band.transducer.exponent},
                                       {"slope", band.transducer.slope},
                                       {"self", band.transducer.self}});
    context()
        .program(shader, {{"LEAST_CONTRAST", kLeastContrast}, {"MASKERS", static_cast<int>(gains.size())}})
        .run(size, arguments);
  }

  void add_difference(size_t index, Size size, Arguments arguments) override {
    arguments.insert(arguments.end(),
                     {{"loss_weight", plan().loss_weight}, {"sign_weight", plan().sign_weight}});
    run_with_response("jnd/difference.glsl", index, size, std::move(arguments));
  }

  // No frame stores a mask or a response, so they are worked out again.
  void add_stages(size_t index, std::vector<StagePlane>& stages) override {
    const Band& band = plan().bands[index];
    const gl::Texture mask = texture(band.level, gl::Format::kRg32f);
    const gl::Texture response = texture(band.level, gl::Format::kRgba32f);
    run_with_response("jnd/stages.glsl", index, mask.size(), {{"mask", mask}, {"response", response}});
    std::vector<Plane<float>> contrasts = read_planes(bands_[index].contrast);
    std::vector<Plane<float>> masks = read_planes(mask);
    std::vector<Plane<float>> responses = read_planes(response);
    for (int side = 0; side < kSides; ++side) {
      add_band_stages(band, side, std::span(contrasts).subspan(2 * side), std::move(masks[side]),
                      std::span(responses).subspan(2 * side), stages);
    }
  }

  std::vector<GlBand> bands_;
};

}  // namespace

std::unique_ptr<VisionModel> make_gl_model(gl::Context& context, const Viewing& viewing,
                                           const Parameters& parameters) {
  const gl::Current held = context.make_current();
  return std::make_unique<GlResponses>(context, viewing, parameters);
}

}  // namespace vdmcheck::jnd
