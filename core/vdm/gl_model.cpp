#include "vdm/plan.h"
#include "vdm/vdm.h"
#include "vision/gl_light.h"
#include "vision/gl_pyramid.h"
#include "vision/gl_statistics.h"

// Up to contrast, two channels hold the reference and the test. From energy on, four hold the orientations.

namespace vdmcheck::vdm {
namespace {

using gl::Format;

struct GlLevel {
  gl::Texture coarse_adaptation;  // both sides' mean luminance and squared sensitivity, two levels up
  gl::Texture adaptation;         // one level up
  gl::Texture contrast;
  gl::Texture change;  // the test's response less the reference's
};

// What a pass stores only when the stages are read, and the arguments that say where.
using Kept = std::vector<gl::Argument>;

std::vector<gl::Define> keeping(const Kept& kept, std::vector<gl::Define> defines) {
  if (!kept.empty()) defines.emplace_back("STAGES", 1);
  return defines;
}

class GlModel final : public VisionModel {
 public:
  GlModel(gl::Context& context, const Viewing& viewing, const Parameters& parameters)
      : context_(context),
        plan_(viewing, parameters),
        light_(context, viewing),
        energy_(context, plan_.picture, Format::kR32f),
        no_chroma_(context, plan_.picture, Format::kR32f),
        statistics_(context, plan_.map(), parameters.summary, viewing.display.pixels_per_degree) {
    if (plan_.resamples()) {
      luminance_ = {context, plan_.picture, Format::kRg32f};
      retinal_energy_ = texture(0, Format::kR32f);
    }
    for (int level = 0; level < kPyramidLevels; ++level) pyramid_.push_back(texture(level, Format::kRg32f));
    for (int level = 0; level <= kLevels; ++level) difference_.push_back(texture(level, Format::kR32f));
    for (int level = 0; level < kLevels; ++level) {
      levels_.push_back({.coarse_adaptation = texture(level + 2, Format::kRgba32f),
                         .adaptation = texture(level + 1, Format::kRgba32f),
                         .contrast = texture(level, Format::kRg32f),
                         .change = texture(level, Format::kRgba32f)});
    }
  }

  void push(const Frame& reference, const Frame& test) override {
    const gl::Current held = context_.make_current();
    light_.upload(reference, test);
    front_end();
    for (int level = 1; level < kPyramidLevels; ++level) {
      reduce(context_, pyramid_[level - 1], Binomial::five, 1, pyramid_[level]);
    }
    run_with_transducer(context_.program("vdm/mean_difference.glsl"), plan_.size(kLevels),
                        {{"luminance", pyramid_[kLevels]},
                         {"weight", plan_.parameters.mean_weight},
                         {"dark_nits", kMeanDarkNits},
                         {"minkowski", plan_.parameters.minkowski},
                         {"difference", difference_[kLevels]}});
    for (int level = kLevels - 1; level >= 0; --level) {
      contrast(level);
      response(level);
      difference(level);
    }
    map();
    statistics_.push(energy_, no_chroma_);
  }

  JndMaps read_maps() override {
    return to_maps(read_planes(energy_)[0], Plane<float>(plan_.picture), plan_.map().pixel_step);
  }

  std::vector<FrameSummary> read_summaries() override { return statistics_.read_summaries(); }

  std::vector<StagePlane> read_stages() override {
    std::vector<StagePlane> stages;
    const auto add_sides = [&](const char* stage, int level, const gl::Texture& texture) {
      std::vector<Plane<float>> planes = read_planes(texture);
      for (size_t side = 0; side < planes.size(); ++side) {
        stages.push_back(
            {stage, "luma", level, planes.size() == 1 ? "" : kSideNames[side], std::move(planes[side])});
      }
    };
    const auto add_oriented = [&](const char* stage, int level, const char* side,
                                  const gl::Texture& texture) {
      std::vector<Plane<float>> planes = read_planes(texture);
      add_oriented_stage(stage, level, side, planes, stages);
    };
    for (int level = 0; level < kPyramidLevels; ++level) add_sides("pyramid", level, pyramid_[level]);
    for (int level = 0; level < kLevels; ++level) {
      add_sides("contrast", level, levels_[level].contrast);
      const auto oriented = [&] { return texture(level, Format::kRgba32f); };
      const std::array energies{oriented(), oriented()};
      const std::array responses{oriented(), oriented()};
      const gl::Texture pooled = oriented();
      response(level, {{"energy", std::span<const gl::Texture>(energies)},
                       {"response", std::span<const gl::Texture>(responses)}});
      difference(level, {{"pooled", pooled}});
      for (int side = 0; side < kSides; ++side) {
        add_oriented("energy", level, kSideNames[side], energies[side]);
        add_oriented("response", level, kSideNames[side], responses[side]);
      }
      add_oriented("pooling", level, "", pooled);
    }
    for (int level = 0; level <= kLevels; ++level) add_sides("difference", level, difference_[level]);
    return stages;
  }

 private:
  gl::Texture texture(int level, Format format) { return {context_, plan_.size(level), format}; }

  void run_with_transducer(const gl::Program& program, Size size, std::vector<gl::Argument> arguments) {
    arguments.insert(arguments.end(),
                     {{"exponent", plan_.parameters.exponent}, {"slope", plan_.parameters.slope}});
    program.run(size, std::move(arguments));
  }

  // Light, sampling and optics. The finest contrast's texture is free until those are done.
  void front_end() {
    gl::Texture& sampled = levels_[0].contrast;
    std::vector<gl::Argument> arguments = light_.arguments();
    arguments.emplace_back("luminance", plan_.resamples() ? luminance_ : sampled);
    context_.program("vdm/luminance.glsl", GlLight::defines()).run(plan_.picture, arguments);
    if (plan_.resamples()) resample(context_, luminance_, sampled);
    blur(context_, sampled, plan_.optics_taps, pyramid_[0]);
  }

  void contrast(int level) {
    GlLevel& textures = levels_[level];
    context_.program("vdm/csf.glsl")
        .run(plan_.size(level + 2), {{"luminance", pyramid_[level + 2]},
                                     {"gain", plan_.csf[level].gain},
                                     {"decay", plan_.csf[level].decay},
                                     {"adaptation", textures.coarse_adaptation}});
    expand(context_, textures.coarse_adaptation, textures.adaptation);
    context_.program("vdm/contrast.glsl")
        .run(plan_.size(level), {{"fine", pyramid_[level]},
                                 {"coarse", pyramid_[level + 1]},
                                 {"adaptation", textures.adaptation},
                                 {"contrast", textures.contrast}});
  }

  void response(int level, Kept arguments = {}) {
    const GlLevel& textures = levels_[level];
    const Steerable& taps = steerable();
    const gl::Program& program =
        context_.program("vdm/response.glsl", keeping(arguments, {{"RADIUS", kFilterRadius},
                                                                  {"A", taps.a},
                                                                  {"G", taps.g},
                                                                  {"K", taps.k},
                                                                  {"D", taps.d},
                                                                  {"H", taps.h},
                                                                  {"CROSS", taps.cross}}));
    arguments.insert(
        arguments.end(),
        {{"contrast", textures.contrast}, {"adaptation", textures.adaptation}, {"change", textures.change}});
    run_with_transducer(program, plan_.size(level), std::move(arguments));
  }

  void difference(int level, Kept arguments = {}) {
    const gl::Program& program =
        context_.program("vdm/difference.glsl", keeping(arguments, {{"TAPS", kPoolingTaps}}));
    arguments.insert(arguments.end(), {{"change", levels_[level].change},
                                       {"coarser", difference_[level + 1]},
                                       {"minkowski", plan_.parameters.minkowski},
                                       {"difference", difference_[level]}});
    program.run(plan_.size(level), std::move(arguments));
  }

  void map() {
    context_.program("vdm/map.glsl")
        .run(plan_.retina, {{"difference", difference_[0]},
                            {"minkowski", plan_.parameters.minkowski},
                            {"energy", plan_.resamples() ? retinal_energy_ : energy_}});
    if (plan_.resamples()) resample(context_, retinal_energy_, energy_);
  }

  gl::Context& context_;
  Plan plan_;
  GlLight light_;
  gl::Texture luminance_;  // only if the plan resamples
  std::vector<gl::Texture> pyramid_;
  std::vector<GlLevel> levels_;
  // The Minkowski sum over each level and all coarser ones, before its root.
  std::vector<gl::Texture> difference_;
  gl::Texture retinal_energy_;  // only if the plan resamples
  gl::Texture energy_;
  gl::Texture no_chroma_;
  GlStatistics statistics_;
};

}  // namespace

std::unique_ptr<VisionModel> make_gl_model(gl::Context& context, const Viewing& viewing,
                                           const Parameters& parameters) {
  const gl::Current held = context.make_current();
  return std::make_unique<GlModel>(context, viewing, parameters);
}

}  // namespace vdmcheck::vdm
