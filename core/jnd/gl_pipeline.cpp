#include "jnd/gl_pipeline.h"

namespace vdmcheck::jnd {

using gl::Format;

GlPipeline::GlPipeline(gl::Context& context, Plan plan, const Viewing& viewing)
    : context_(context),
      plan_(std::move(plan)),
      light_(context, viewing),
      statistics_(context, plan_.map(), plan_.summary, viewing.display.pixels_per_degree) {
  for (const Pathway pathway : {kLuma, kChroma}) {
    pyramids_[pathway].resize(plan_.first_level(pathway));
    for (int level = 0; level < plan_.levels[pathway]; ++level) {
      if (level >= plan_.first_level(pathway))
        pyramids_[pathway].push_back(texture(level, pathway == kLuma ? Format::kRg32f : Format::kRgba32f));
      energy_[pathway].push_back(texture(level + plan_.pooling, Format::kR32f));
    }
  }
  for (const Band& band : plan_.bands) {
    Filtered& filtered = filtered_.emplace_back();
    if (band.time_filters.empty()) continue;
    const Size size = plan_.size(band.level);
    const auto count = static_cast<int>(band.time_filters.size());
    filtered = {{context, {size.width * count, size.height}, Format::kRg32f},
                texture(band.level, Format::kRg32f)};
  }
}

void GlPipeline::push(const Frame& reference, const Frame& test) {
  const gl::Current held = context_.make_current();
  const TimeGains gains = plan_.gains(first_frame_);
  light_.upload(reference, test);
  front_end(gains);
  pyramid(gains);
  for (size_t band = 0; band < plan_.bands.size(); ++band) {
    filter_in_time(band);
    prepare(band);
  }
  for (const Pathway pathway : {kLuma, kChroma}) {
    for (int level = plan_.levels[pathway] - 1; level >= 0; --level) difference(pathway, level);
  }
  statistics_.push(energy_[kLuma][0], energy_[kChroma][0]);
  first_frame_ = false;
}

JndMaps GlPipeline::read_maps() {
  return to_maps(read_planes(energy_[kLuma][0])[0], read_planes(energy_[kChroma][0])[0],
                 plan_.map().pixel_step);
}

std::vector<StagePlane> GlPipeline::read_stages() {
  std::vector<StagePlane> stages;
  for (const Pathway pathway : {kLuma, kChroma}) {
    for (int level = 0; level < plan_.levels[pathway]; ++level) {
      stages.push_back({"difference", kPathwayNames[pathway], level, "",
                        std::move(read_planes(energy_[pathway][level])[0])});
      if (level < plan_.first_level(pathway)) continue;
      std::vector<Plane<float>> planes = read_planes(pyramids_[pathway][level]);
      const size_t count = planes.size() / kSides;
      for (size_t i = 0; i < planes.size(); ++i) {
        stages.push_back({"pyramid", kPlaneNames[pathway + i % count], level, kSideNames[i / count],
                          std::move(planes[i])});
      }
    }
  }
  for (size_t band = 0; band < plan_.bands.size(); ++band) add_stages(band, stages);
  return stages;
}

GlPipeline::Arguments GlPipeline::contrast_arguments(size_t index) const {
  const Band& band = plan_.bands[index];
  const gl::Texture& level = pyramids_[band.pathway()][band.level];
  return {{"level", level},
          {"filtered", band.time_filters.empty() ? level : filtered_[index].result},
          {"weights", std::span<const double>(band.weights)},
          {"dark", band.dark}};
}

gl::Define GlPipeline::contrast_define(size_t band) const {
  constexpr const char* kKinds[] = {"LUMA_SPATIAL",   "LUMA_TEMPORAL",  "LUMA_MEAN",
                                    "LUMA_TRANSIENT", "CHROMA_SPATIAL", "CHROMA_MEAN"};
  return {kKinds[static_cast<size_t>(plan_.bands[band].kind)], 1};
}

void GlPipeline::front_end(const TimeGains& gains) {
  const auto both = [&](auto Encoding::*field) {
    std::vector<double> values;
    for (const Encoding& side : plan_.encodings) {
      values.insert(values.end(), (side.*field).begin(), (side.*field).end());
    }
    return values;
  };
  const gl::Texture& chroma = pyramids_[kChroma][plan_.first_chroma_level];
  const Encoding& common = plan_.encodings[0];
  Arguments arguments = {{"luminance", std::span<const double>(both(&Encoding::luminance))},
                         {"denominator", std::span<const double>(both(&Encoding::denominator))},
                         {"u_numerator", std::span<const double>(both(&Encoding::u))},
                         {"v_numerator", std::span<const double>(both(&Encoding::v))},
                         {"compression", common.compression},
                         {"chroma_dark_nits", common.chroma_dark_nits},
                         {"luma_gain", gains.luma(0)},
                         {"chroma_gain", gains.chroma},
                         {"luma", pyramids_[kLuma][0]},
                         {"chroma", chroma}};
  arguments.insert(arguments.end(), light_.arguments().begin(), light_.arguments().end());
  std::vector<gl::Define> defines = GlLight::defines();
  defines.emplace_back("CHROMA_LEVEL", plan_.first_chroma_level);
  context_.program("jnd/front_end.glsl", defines)
      .run(chroma.size(), arguments, gl::Program::kUsualCost << (2 * plan_.first_chroma_level));
}

void GlPipeline::pyramid(const TimeGains& gains) {
  for (const Pathway pathway : {kLuma, kChroma}) {
    std::vector<gl::Texture>& levels = pyramids_[pathway];
    for (size_t level = plan_.first_level(pathway) + 1; level < levels.size(); ++level) {
      const double gain = pathway == kLuma ? gains.luma(level) : 1;
      reduce(context_, levels[level - 1], Binomial::three, static_cast<float>(gain), levels[level]);
    }
  }
}

void GlPipeline::filter_in_time(size_t index) {
  const Band& band = plan_.bands[index];
  if (band.time_filters.empty()) return;
  std::vector<double> filters;
  for (const TimeFilter& filter : band.time_filters)
    filters.insert(filters.end(), {filter.gain, filter.share, filter.is_high_pass ? 1.0 : 0.0});
  context_.program("jnd/time_filters.glsl", {{"FILTERS", static_cast<int>(band.time_filters.size())}})
      .run(plan_.size(band.level), {{"level", luma(band.level)},
                                    {"filters", std::span<const double>(filters)},
                                    {"first_frame", int{first_frame_}},
                                    {"states", filtered_[index].states},
                                    {"filtered", filtered_[index].result}});
}

// A level's first band starts from the coarser level's energy, and the others add to that.
void GlPipeline::difference(Pathway pathway, int level) {
  gl::Texture& energy = energy_[pathway][level];
  const gl::Texture& coarser = level + 1 < plan_.levels[pathway] ? energy_[pathway][level + 1] : no_energy_;
  bool first_band = true;
  for (size_t index = 0; index < plan_.bands.size(); ++index) {
    const Band& band = plan_.bands[index];
    if (band.pathway() != pathway || band.level != level) continue;
    add_difference(
        index, energy.size(),
        {{"share", band.share}, {"first_band", int{first_band}}, {"coarser", coarser}, {"energy", energy}});
    first_band = false;
  }
  if (first_band) expand(context_, coarser, energy);
}

}  // namespace vdmcheck::jnd
