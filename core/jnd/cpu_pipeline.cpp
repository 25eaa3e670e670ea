#include "jnd/cpu_pipeline.h"

#include <tbb/parallel_invoke.h>

#include "jnd/cpu_kernels.h"
#include "vision/cpu_filters.h"

namespace vdmcheck::jnd {

static_assert(kScratchRows >= CpuStatistics::kScratchRows);

CpuPipeline::CpuPipeline(Plan plan, const Viewing& viewing, const CpuPipeline* leader)
    : plan_(std::move(plan)),
      viewing_(viewing),
      own_reference_(leader != nullptr ? nullptr
                                       : std::make_unique<CpuSide>(
                                             plan_, 0, DisplayModel(viewing.reference, viewing.display))),
      reference_(leader != nullptr ? leader->reference_ : own_reference_.get()),
      test_(plan_, 1, {viewing.test, viewing.display}),
      strips_({plan_.picture.width, kScratchRows}),
      statistics_(plan_.map(), plan_.summary, viewing.display.pixels_per_degree) {
  for (const Pathway pathway : {kLuma, kChroma}) {
    for (int level = 0; level < plan_.levels[pathway]; ++level)
      energy_[pathway].emplace_back(plan_.pooled_size(level));
  }
}

void CpuPipeline::push(const Frame& reference, const Frame& test) {
  tbb::parallel_for(first_side(), kSides, [&](int side) {
    (side == 0 ? *own_reference_ : test_)
        .push(side == 0 ? reference : test, strips_,
              [&](Pathway pathway, int level, const Strip& strip) { follow(side, pathway, level, strip); });
  });
  tbb::parallel_for(size_t{0}, plan_.bands.size(), [&](size_t band) { prepare(band); });
  tbb::parallel_invoke([&] { difference(kChroma); }, [&] { difference(kLuma); });
  summaries_.push_back(statistics_.summarise(strips_, energy_[kLuma][0], energy_[kChroma][0]));
}

JndMaps CpuPipeline::read_maps() {
  return to_maps(energy_[kLuma][0], energy_[kChroma][0], plan_.map().pixel_step);
}

std::vector<StagePlane> CpuPipeline::read_stages() {
  std::vector<StagePlane> stages;
  for (int side = 0; side < kSides; ++side) planes_of(side).add_stages(stages);
  for (size_t band = 0; band < plan_.bands.size(); ++band) add_stages(band, stages);
  for (const Pathway pathway : {kLuma, kChroma})
    add_levels("difference", kPathwayNames[pathway], "", energy_[pathway], stages);
  return stages;
}

void CpuPipeline::mean_or_chroma_row(size_t index, int side, int y, float* scratch,
                                     const std::array<float*, 2>& out) const {
  const Band& band = plan_.bands[index];
  const int width = plan_.size(band.level).width;
  for (int i = 0; i < 2; ++i) {
    const auto chroma = [&](int of_side) -> const Plane<float>& {
      return planes_of(of_side).plane(i + 1, band.level);
    };
    if (band.weights[i] == 0) {
      std::fill_n(out[i], width, 0.0F);
    } else if (band.kind == BandKind::chroma_spatial) {
      chroma_contrast_row(rows_about<3>(chroma(side), y), band.weights[i], width, scratch, out[i]);
    } else if (band.kind == BandKind::luma_mean) {
      ratio_row(planes_of(side).filtered(index).row(y), planes_of(0).filtered(index).row(y), band, width,
                out[i]);
    } else {
      mix_rows(std::array{chroma(side).row(y), chroma(0).row(y)}, std::array{1.0F, -1.0F}, width, out[i]);
      mix_rows(std::array<const float*, 1>{out[i]}, std::array{static_cast<float>(band.weights[i])}, width,
               out[i]);
    }
  }
}

void CpuPipeline::difference(Pathway pathway) {
  Levels& levels = energy_[pathway];
  for (int level = plan_.levels[pathway] - 1; level >= 0; --level) {
    Plane<float>& energy = levels[level];
    strips_.run(energy.height(), [&](const Strip& strip) {
      for (int y = strip.begin; y < strip.end; ++y) {
        if (level + 1 < plan_.levels[pathway]) {
          expand_row(levels[level + 1], y, energy.width(), energy.row(y));
        } else {
          std::fill_n(energy.row(y), energy.width(), 0.0F);
        }
      }
      for (size_t index = 0; index < plan_.bands.size(); ++index) {
        const Band& band = plan_.bands[index];
        if (band.pathway() == pathway && band.level == level) add_difference(index, strip, energy);
      }
    });
  }
}

}  // namespace vdmcheck::jnd
