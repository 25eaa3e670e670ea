#include "jnd/jnd.h"
#include "jnd/plan.h"
#include "vision/gl_light.h"
#include "vision/gl_pyramid.h"
#include "vision/gl_statistics.h"

// Reference and test share every texture and every pass. Two channels hold (reference, test); four hold the
// reference's two planes and then the test's.

namespace vdmcheck::jnd {
namespace {

using gl::Format;
using Textures = std::vector<gl::Texture>;

struct GlBand {
  gl::Texture late;  // of a temporal band
  gl::Texture contrast;
  Textures activity;  // by the level that it masks
};

class GlModel final : public VisionModel {
 public:
  GlModel(gl::Context& context, const Viewing& viewing, const Parameters& parameters)
      : context_(context),
        plan_(viewing, parameters),
        light_(context, viewing),
        statistics_(context, plan_.map(), parameters.summary, viewing.display.pixels_per_degree) {
    for (const Pathway pathway : {kLuma, kChroma}) {
      for (int level = 0; level < plan_.levels[pathway]; ++level) {
        pyramids_[pathway].push_back(texture(level, pathway == kLuma ? Format::kRg32f : Format::kRgba32f));
        energy_[pathway].push_back(texture(level + 1, Format::kR32f));
      }
    }
    for (const Band& band : plan_.bands) bands_.push_back(make_band(band));
  }

  void push(const Frame& reference, const Frame& test) override {
    const gl::Current held = context_.make_current();
    const TimeGains gains = plan_.gains(first_frame_);
    light_.upload(reference, test);
    front_end(gains);
    pyramid(gains);
    for (size_t band = 0; band < bands_.size(); ++band) {
      contrast(plan_.bands[band], gains, bands_[band]);
      activity(plan_.bands[band], bands_[band]);
    }
    for (const Pathway pathway : {kLuma, kChroma}) {
      for (int level = plan_.levels[pathway] - 1; level >= 0; --level) difference(pathway, level);
    }
    statistics_.push(energy_[kLuma][0], energy_[kChroma][0]);
    first_frame_ = false;
  }

  JndMaps read_maps() override {
    return to_maps(read_planes(energy_[kLuma][0])[0], read_planes(energy_[kChroma][0])[0],
                   plan_.map().pixel_step);
  }

  std::vector<FrameSummary> read_summaries() override { return statistics_.read_summaries(); }

  std::vector<StagePlane> read_stages() override {
    std::vector<StagePlane> stages;
    for (const Pathway pathway : {kLuma, kChroma}) {
      for (int level = 0; level < plan_.levels[pathway]; ++level) {
        std::vector<Plane<float>> planes = read_planes(pyramids_[pathway][level]);
        const size_t count = planes.size() / kSides;
        for (size_t i = 0; i < planes.size(); ++i) {
          stages.push_back({"pyramid", kPlaneNames[pathway + i % count], level, kSideNames[i / count],
                            std::move(planes[i])});
        }
        stages.push_back({"difference", kPathwayNames[pathway], level, "",
                          std::move(read_planes(energy_[pathway][level])[0])});
      }
    }
    for (size_t band = 0; band < bands_.size(); ++band) read_band_stages(band, stages);
    return stages;
  }

 private:
  gl::Texture texture(int level, Format format) { return {context_, plan_.size(level), format}; }

  GlBand make_band(const Band& band) {
    GlBand textures{.contrast = texture(band.level, Format::kRgba32f), .activity = Textures(band.level + 1)};
    for (int level = band.finest_masked_level; level <= band.level; ++level) {
      textures.activity[level] = texture(level + 1, Format::kRg32f);
    }
    if (band.kind == BandKind::luma_temporal) textures.late = texture(band.level, Format::kRg32f);
    return textures;
  }

  void front_end(const TimeGains& gains) {
    const auto both = [&](auto Encoding::*field) {
      std::vector<double> values;
      for (const Encoding& side : plan_.encodings) {
        values.insert(values.end(), (side.*field).begin(), (side.*field).end());
      }
      return values;
    };
    const Encoding& common = plan_.encodings[0];
    std::vector<gl::Argument> arguments = {
        {"luminance", std::span<const double>(both(&Encoding::luminance))},
        {"denominator", std::span<const double>(both(&Encoding::denominator))},
        {"u_numerator", std::span<const double>(both(&Encoding::u))},
        {"v_numerator", std::span<const double>(both(&Encoding::v))},
        {"compression", common.compression},
        {"chroma_dark_nits", common.chroma_dark_nits},
        {"luma_gain", gains.luma(0)},
        {"chroma_gain", gains.chroma},
        {"luma", pyramids_[kLuma][0]},
        {"chroma", pyramids_[kChroma][0]}};
    arguments.insert(arguments.end(), light_.arguments().begin(), light_.arguments().end());
    context_.program("jnd/front_end.glsl", GlLight::defines()).run(plan_.picture, arguments);
  }

  void pyramid(const TimeGains& gains) {
    for (const Pathway pathway : {kLuma, kChroma}) {
      Textures& levels = pyramids_[pathway];
      for (size_t level = 1; level < levels.size(); ++level) {
        const double gain = pathway == kLuma ? gains.luma(level) : 1;
        reduce(context_, levels[level - 1], Binomial::three, static_cast<float>(gain), levels[level]);
      }
    }
  }

  void contrast(const Band& band, const TimeGains& gains, GlBand& textures) {
    constexpr const char* kKinds[] = {"LUMA_SPATIAL", "LUMA_TEMPORAL", "LUMA_MEAN", "CHROMA_SPATIAL",
                                      "CHROMA_MEAN"};
    std::vector<gl::Argument> arguments = {{"source", pyramids_[band.pathway()][band.level]},
                                           {"weights", std::span<const double>(band.weights)},
                                           {"dark", band.dark},
                                           {"contrast", textures.contrast}};
    if (band.kind == BandKind::luma_temporal) {
      arguments.insert(
          arguments.end(),
          {{"late", textures.late}, {"late_gain", gains.late}, {"first_frame", int{first_frame_}}});
    }
    context_.program("jnd/contrast.glsl", {{kKinds[static_cast<size_t>(band.kind)], 1}})
        .run(textures.contrast.size(), arguments);
  }

  void activity(const Band& band, GlBand& textures) {
    gl::Texture& own_level = textures.activity[band.level];
    context_.program("jnd/activity.glsl", {{"TAPS", std::span<const float>(kBinomial5)}})
        .run(own_level.size(), {{"contrast", textures.contrast}, {"activity", own_level}});
    for (int level = band.level; level > band.finest_masked_level; --level) {
      expand(context_, textures.activity[level], textures.activity[level - 1]);
    }
  }

  // Runs a shader that includes jnd/response.glsl, with that file's arguments added.
  void run_with_response(std::string_view shader, size_t index, Size size,
                         std::vector<gl::Argument> arguments) {
    const Band& band = plan_.bands[index];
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
    context_
        .program(shader, {{"LEAST_CONTRAST", kLeastContrast}, {"MASKERS", static_cast<int>(gains.size())}})
        .run(size, arguments);
  }

  // A level's first band starts from the coarser level's energy, and the others add to that.
  void difference(Pathway pathway, int level) {
    gl::Texture& energy = energy_[pathway][level];
    const gl::Texture& coarser = level + 1 < plan_.levels[pathway] ? energy_[pathway][level + 1] : no_energy_;
    bool first_band = true;
    for (size_t index = 0; index < bands_.size(); ++index) {
      const Band& band = plan_.bands[index];
      if (band.pathway() != pathway || band.level != level) continue;
      run_with_response("jnd/difference.glsl", index, energy.size(),
                        {{"share", band.share},
                         {"loss_weight", plan_.loss_weight},
                         {"sign_weight", plan_.sign_weight},
                         {"first_band", int{first_band}},
                         {"coarser", coarser},
                         {"energy", energy}});
      first_band = false;
    }
    if (first_band) expand(context_, coarser, energy);
  }

  // No frame stores a mask or a response, so they are worked out again.
  void read_band_stages(size_t index, std::vector<StagePlane>& stages) {
    const Band& band = plan_.bands[index];
    const gl::Texture mask = texture(band.level, Format::kRg32f);
    const gl::Texture response = texture(band.level, Format::kRgba32f);
    run_with_response("jnd/stages.glsl", index, mask.size(), {{"mask", mask}, {"response", response}});
    std::vector<Plane<float>> contrasts = read_planes(bands_[index].contrast);
    std::vector<Plane<float>> masks = read_planes(mask);
    std::vector<Plane<float>> responses = read_planes(response);
    for (int side = 0; side < kSides; ++side) {
      add_band_stages(band, side, std::span(contrasts).subspan(2 * side), std::move(masks[side]),
                      std::span(responses).subspan(2 * side), stages);
    }
  }

  gl::Context& context_;
  Plan plan_;
  GlLight light_;
  std::array<Textures, 2> pyramids_;  // by pathway
  std::vector<GlBand> bands_;
  std::array<Textures, 2> energy_;  // by pathway: the bands of each level and of all coarser ones
  gl::Texture no_energy_{context_, {1, 1}, Format::kR32f};  // above the coarsest level
  GlStatistics statistics_;
  bool first_frame_ = true;
};

}  // namespace

std::unique_ptr<VisionModel> make_gl_model(gl::Context& context, const Viewing& viewing,
                                           const Parameters& parameters) {
  const gl::Current held = context.make_current();
  return std::make_unique<GlModel>(context, viewing, parameters);
}

}  // namespace vdmcheck::jnd
