#include <tbb/parallel_for.h>

#include <optional>

#include "vdm/cpu_kernels.h"
#include "vdm/vdm.h"
#include "vision/cpu_filters.h"
#include "vision/cpu_light.h"
#include "vision/cpu_pyramid.h"
#include "vision/cpu_statistics.h"

// Energies and responses are never stored as planes: one pass makes and pools the rows that it needs.

namespace vdmcheck::vdm {
namespace {

struct CpuSide {
  DisplayModel display;
  Plane<float> luminance;
  Plane<float> sampled;  // empty unless the plan resamples
  Levels pyramid;
  Levels contrast;
  Levels coarse_csf;  // two levels above its own
  // Each one level above its own, and so one expansion short of it.
  Levels csf;
  Levels mean;
};

// A strip's scratch rows: five for a filter, the sensitivity, the reference's responses, then a window for
// each orientation.
constexpr int kCsfRow = 5;
constexpr int kReferenceRows = kCsfRow + 1;
constexpr int kPoolingRows = kPoolingTaps.size();
constexpr int window_rows(int orientation) {
  return kReferenceRows + kOrientations + kPoolingRows * orientation;
}
static_assert(window_rows(kOrientations) >= CpuStatistics::kScratchRows);

class CpuModel final : public VisionModel {
 public:
  CpuModel(const Viewing& viewing, const Parameters& parameters)
      : plan_(viewing, parameters),
        sides_{make_side({viewing.reference, viewing.display}), make_side({viewing.test, viewing.display})},
        to_retina_(resampler(plan_.picture, plan_.retina)),
        to_picture_(resampler(plan_.retina, plan_.picture)),
        difference_(levels(kLevels + 1, 0)),
        retinal_energy_(plan_.resamples() ? plan_.retina : Size{}),
        energy_(plan_.picture),
        no_chroma_(plan_.picture),
        strips_({plan_.picture.width, window_rows(kOrientations)}),
        statistics_(plan_.map(), parameters.summary, viewing.display.pixels_per_degree) {}

  void push(const Frame& reference, const Frame& test) override {
    tbb::parallel_for(0, kSides, [&](int side) {
      front_end(side == 0 ? reference : test, sides_[side]);
      pyramid(sides_[side]);
      for (int level = 0; level < kLevels; ++level) contrast(sides_[side], level);
    });
    mean_difference();
    for (int level = kLevels - 1; level >= 0; --level) difference(level);
    map();
    summaries_.push_back(statistics_.summarise(strips_, energy_, no_chroma_));
  }

  JndMaps read_maps() override { return to_maps(energy_, no_chroma_, plan_.map().pixel_step); }

  std::vector<FrameSummary> read_summaries() override { return summaries_; }

  std::vector<StagePlane> read_stages() override {
    std::vector<StagePlane> stages;
    for (int side = 0; side < kSides; ++side) {
      add_levels("pyramid", "luma", kSideNames[side], sides_[side].pyramid, stages);
      add_levels("contrast", "luma", kSideNames[side], sides_[side].contrast, stages);
    }
    for (int level = 0; level < kLevels; ++level) add_oriented_stages(level, stages);
    add_levels("difference", "luma", "", difference_, stages);
    return stages;
  }

 private:
  static std::optional<Resampler> resampler(Size from, Size to) {
    return from == to ? std::nullopt : std::optional(Resampler(from, to));
  }

  Levels levels(int count, int first_level) const {
    Levels planes;
    for (int level = 0; level < count; ++level) planes.emplace_back(plan_.size(first_level + level));
    return planes;
  }

  CpuSide make_side(const DisplayModel& display) const {
    return {.display = display,
            .luminance = Plane<float>(plan_.picture),
            .sampled = Plane<float>(plan_.resamples() ? plan_.retina : Size{}),
            .pyramid = levels(kPyramidLevels, 0),
            .contrast = levels(kLevels, 0),
            .coarse_csf = levels(kLevels, 2),
            .csf = levels(kLevels, 1),
            .mean = levels(kLevels, 1)};
  }

  // Light, sampling and optics.
  void front_end(const Frame& frame, CpuSide& side) {
    std::array<float, 3> shares{};
    std::ranges::copy(side.display.to_xyz[1], shares.begin());
    strips_.run(plan_.picture.height, [&](const Strip& strip) {
      const RgbRows light = {strip.scratch.row(0), strip.scratch.row(1), strip.scratch.row(2)};
      for (int y = strip.begin; y < strip.end; ++y) {
        light_row(frame, side.display, y, strip.scratch.row(3), light);
        mix_rows(light, shares, plan_.picture.width, side.luminance.row(y));
      }
    });
    if (to_retina_) to_retina_->resample(strips_, side.luminance, side.sampled);
    blur(strips_, plan_.resamples() ? side.sampled : side.luminance, plan_.optics_taps, side.pyramid[0]);
  }

  void pyramid(CpuSide& side) {
    for (int level = 1; level < kPyramidLevels; ++level) {
      reduce(strips_, side.pyramid[level - 1], Binomial::five, 1, side.pyramid[level]);
    }
  }

  void contrast(CpuSide& side, int level) {
    const Plane<float>& nits = side.pyramid[level + 2];
    strips_.run(nits.height(), [&](const Strip& strip) {
      for (int y = strip.begin; y < strip.end; ++y) {
        csf_row(nits.row(y), plan_.csf[level], nits.width(), side.coarse_csf[level].row(y));
      }
    });
    expand(strips_, side.coarse_csf[level], side.csf[level]);
    expand(strips_, nits, side.mean[level]);
    const Size size = plan_.size(level);
    strips_.run(size.height, [&](const Strip& strip) {
      float* coarse = strip.scratch.row(0);
      float* mean = strip.scratch.row(1);
      for (int y = strip.begin; y < strip.end; ++y) {
        expand_row(side.pyramid[level + 1], y, size.width, coarse);
        expand_row(side.mean[level], y, size.width, mean);
        contrast_row(side.pyramid[level].row(y), coarse, mean, size.width, side.contrast[level].row(y));
      }
    });
  }

  void energies(int side, int level, int y, Plane<float>& scratch, const OrientedRows& out) const {
    const Plane<float>& contrast = sides_[side].contrast[level];
    energy_row(rows_about<2 * kFilterRadius + 1>(contrast, y), contrast.width(),
               {scratch.row(0), scratch.row(1), scratch.row(2), scratch.row(3), scratch.row(4)}, out);
  }

  void responses(int side, int level, int y, Plane<float>& scratch, const OrientedRows& out) const {
    const int width = plan_.size(level).width;
    energies(side, level, y, scratch, out);
    expand_row(sides_[side].csf[level], y, width, scratch.row(kCsfRow));
    response_row(scratch.row(kCsfRow), plan_.parameters, width, out);
  }

  // Calls `take(y, orientation, row)` with each pooled row of the strip.
  template <class Take>
  void pooling(int level, const Strip& strip, const Take& take) const {
    const Size size = plan_.size(level);
    Plane<float>& rows = strip.scratch;
    const auto produce = [&](int y, int slot) {
      OrientedRows reference{};
      OrientedRows test{};
      for (int i = 0; i < kOrientations; ++i) {
        reference[i] = rows.row(kReferenceRows + i);
        test[i] = rows.row(window_rows(i) + slot);
      }
      responses(0, level, y, rows, reference);
      responses(1, level, y, rows, test);
      for (int i = 0; i < kOrientations; ++i) {
        mix_rows(std::array{test[i], reference[i]}, std::array{1.0F, -1.0F}, size.width, test[i]);
      }
    };
    slide_window<kPoolingRows>(strip, size.height, 1, produce, [&](int y, const auto& slots) {
      for (int i = 0; i < kOrientations; ++i) {
        blur_row(rows_at(rows, window_rows(i), slots), kPoolingTaps, size.width, rows.row(0), rows.row(1));
        take(y, i, rows.row(1));
      }
    });
  }

  void mean_difference() {
    Plane<float>& sum = difference_[kLevels];
    strips_.run(sum.height(), [&](const Strip& strip) {
      for (int y = strip.begin; y < strip.end; ++y) {
        mean_response_row(sides_[0].pyramid[kLevels].row(y), sides_[1].pyramid[kLevels].row(y),
                          plan_.parameters, sum.width(), strip.scratch.row(0));
        std::fill_n(sum.row(y), sum.width(), 0.0F);
        add_power_row(strip.scratch.row(0), plan_.parameters.minkowski, sum.width(), sum.row(y));
      }
    });
  }

  void difference(int level) {
    Plane<float>& sum = difference_[level];
    strips_.run(sum.height(), [&](const Strip& strip) {
      pooling(level, strip, [&](int y, int orientation, const float* pooled) {
        if (orientation == 0) expand_row(difference_[level + 1], y, sum.width(), sum.row(y));
        add_power_row(pooled, plan_.parameters.minkowski, sum.width(), sum.row(y));
      });
    });
  }

  void map() {
    Plane<float>& energy = plan_.resamples() ? retinal_energy_ : energy_;
    strips_.run(energy.height(), [&](const Strip& strip) {
      for (int y = strip.begin; y < strip.end; ++y) {
        std::fill_n(energy.row(y), energy.width(), 0.0F);
        add_power_row(difference_[0].row(y), 2 / plan_.parameters.minkowski, energy.width(), energy.row(y));
      }
    });
    if (to_picture_) to_picture_->resample(strips_, retinal_energy_, energy_);
  }

  void add_oriented_stages(int level, std::vector<StagePlane>& stages) {
    const Size size = plan_.size(level);
    const auto add = [&](const char* stage, const char* side, const auto& fill) {
      Levels planes;
      for (int i = 0; i < kOrientations; ++i) planes.emplace_back(size);
      strips_.run(size.height, [&](const Strip& strip) { fill(strip, planes); });
      add_oriented_stage(stage, level, side, planes, stages);
    };
    for (int side = 0; side < kSides; ++side) {
      for (const auto& stage :
           {std::pair("energy", &CpuModel::energies), std::pair("response", &CpuModel::responses)}) {
        add(stage.first, kSideNames[side], [&](const Strip& strip, Levels& planes) {
          for (int y = strip.begin; y < strip.end; ++y) {
            (this->*stage.second)(side, level, y, strip.scratch,
                                  {planes[0].row(y), planes[1].row(y), planes[2].row(y), planes[3].row(y)});
          }
        });
      }
    }
    add("pooling", "", [&](const Strip& strip, Levels& planes) {
      pooling(level, strip,
              [&](int y, int i, const float* row) { std::copy_n(row, size.width, planes[i].row(y)); });
    });
  }

  Plan plan_;
  std::array<CpuSide, kSides> sides_;
  std::optional<Resampler> to_retina_;  // both empty unless the plan resamples
  std::optional<Resampler> to_picture_;
  Levels difference_;  // the Minkowski sum over each level and all coarser ones, before its root
  Plane<float> retinal_energy_;
  Plane<float> energy_;
  Plane<float> no_chroma_;
  Strips strips_;
  CpuStatistics statistics_;
  std::vector<FrameSummary> summaries_;
};

}  // namespace

std::unique_ptr<VisionModel> make_cpu_model(const Viewing& viewing, const Parameters& parameters) {
  return std::make_unique<CpuModel>(viewing, parameters);
}

}  // namespace vdmcheck::vdm
