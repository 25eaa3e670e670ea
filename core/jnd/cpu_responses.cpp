#include "jnd/bands.h"
#include "jnd/cpu_kernels.h"
#include "jnd/cpu_pipeline.h"
#include "jnd/jnd.h"
#include "vision/cpu_filters.h"

// Contrasts, masks and responses are never stored as planes: each pass makes the rows that it needs.

namespace vdmcheck::jnd {
namespace {

// Of one side, by band.
struct Activities {
  explicit Activities(const Plan& plan) {
    for (const Band& band : plan.bands) {
      unblurred.emplace_back(plan.pooled_size(band.level));
      Levels& levels = blurred.emplace_back(band.level + 1);
      for (int level = band.finest_masked_level; level <= band.level; ++level)
        levels[level] = Plane<float>(plan.pooled_size(level));
    }
  }

  std::vector<Plane<float>> unblurred;
  std::vector<Levels> blurred;  // by the level that it masks
};

class CpuResponses final : public CpuPipeline {
 public:
  CpuResponses(const Plan& bands, const Viewing& seen, const CpuResponses* leader)
      : CpuPipeline(bands, seen, leader),
        activities_{leader != nullptr ? leader->activities_[0] : std::make_shared<Activities>(bands),
                    std::make_shared<Activities>(bands)} {}

  std::unique_ptr<VisionModel> make_follower() const override {
    return std::make_unique<CpuResponses>(plan(), viewing(), this);
  }

 private:
  void follow(int side, Pathway pathway, int level, const Strip& strip) override {
    for (size_t index = 0; index < plan().bands.size(); ++index) {
      const Band& band = plan().bands[index];
      if (band.is_spatial() && band.pathway() == pathway && band.level == level)
        unblurred_activity(index, side, strip);
    }
  }

  void prepare(size_t index) override {
    tbb::parallel_for(first_side(), kSides, [&](int side) { activity(index, side); });
  }

  void contrast_row(size_t index, int side, int y, float* scratch, const std::array<float*, 2>& out) const {
    const Band& band = plan().bands[index];
    const CpuSide& planes = planes_of(side);
    const int width = plan().size(band.level).width;
    if (band.kind == BandKind::luma_spatial) {
      luma_contrast_row(rows_about<3>(planes.plane(0, band.level), y), band, width, out[0], out[1]);
    } else if (band.kind == BandKind::luma_temporal) {
      ratio_row(planes.plane(0, band.level).row(y), planes.filtered(index).row(y), band, width, out[0]);
      std::fill_n(out[1], width, 0.0F);
    } else {
      mean_or_chroma_row(index, side, y, scratch, out);
    }
  }

  void unblurred_activity(size_t index, int side, const Strip& strip) {
    const Band& band = plan().bands[index];
    const Size size = plan().size(band.level);
    Plane<float>& rows = strip.scratch;
    const auto produce = [&](int y, int slot) {
      contrast_row(index, side, y, rows.row(2), {rows.row(0), rows.row(1)});
      activity_row(rows.row(0), rows.row(1), size.width, rows.row(window_rows(0) + slot));
    };
    slide_window<3>(strip, size.height, 2, produce, [&](int y, const std::array<int, 3>& slots) {
      reduce_row(rows_at(rows, window_rows(0), slots), size.width, rows.row(0),
                 activities_[side]->unblurred[index].row(y));
    });
  }

  void activity(size_t index, int side) {
    const Band& band = plan().bands[index];
    const Plane<float>& unblurred = activities_[side]->unblurred[index];
    Levels& levels = activities_[side]->blurred[index];
    if (!band.is_spatial())
      strips().run(unblurred.height(), [&](const Strip& strip) { unblurred_activity(index, side, strip); });
    blur(strips(), unblurred, kBinomial5, levels[band.level]);
    for (int level = band.level; level > band.finest_masked_level; --level) {
      expand(strips(), levels[level], levels[level - 1]);
    }
  }

  void mask_row(size_t index, int side, int y, float* scratch, float* out) const {
    const Band& band = plan().bands[index];
    const Size size = plan().size(band.level + 1);
    std::array<const float*, 2 * kMostMaskers> rows{};
    std::array<float, 2 * kMostMaskers> gains{};
    const int last = std::min((y + 1) / 2, size.height - 1);
    size_t count = 0;
    for (const Masker& masker : band.maskers) {
      for (int row = y / 2; row <= last; ++row) {
        rows[count] = activities_[side]->blurred[masker.band][band.level].row(row);
        gains[count++] = static_cast<float>(last > y / 2 ? masker.gain / 2 : masker.gain);
      }
    }
    mix_rows(rows, std::span(gains).first(count), size.width, scratch);
    expand_row(scratch, scratch, plan().size(band.level).width, out);
  }

  // What the response of the row after y will read for the first time. The maskers, which have half as many
  // rows, take turns.
  Upcoming upcoming(size_t index, int side, int y) const {
    const Band& band = plan().bands[index];
    const auto row_of = [](const Plane<float>& plane, int row) {
      return plane.row(std::min(row, plane.height() - 1));
    };
    const CpuSide& planes = planes_of(side);
    const Masker& masker = band.maskers[y % band.maskers.size()];
    return {row_of(planes.plane(band.pathway(), band.level), y + 2),
            row_of(planes.plane(2 * band.pathway(), band.level), y + 2),
            row_of(activities_[side]->blurred[masker.band][band.level], y / 2 + 2)};
  }

  void add_difference(size_t index, const Strip& strip, Plane<float>& energy) const override {
    const Band& band = plan().bands[index];
    const Size size = plan().size(band.level);
    Plane<float>& rows = strip.scratch;
    const auto window = [](int side, int channel) { return window_rows(2 * side + channel); };
    const auto produce = [&](int y, int slot) {
      for (int side = 0; side < kSides; ++side) {
        const std::array responses = {rows.row(window(side, 0) + slot), rows.row(window(side, 1) + slot)};
        contrast_row(index, side, y, rows.row(0), responses);
        mask_row(index, side, y, rows.row(0), rows.row(1));
        response_row(band.transducer, rows.row(1), size.width, responses[0], responses[1],
                     upcoming(index, side, y));
      }
    };
    slide_window<3>(strip, size.height, 2, produce, [&](int y, const std::array<int, 3>& slots) {
      for (int channel = 0; channel < 2; ++channel) {
        difference_row(rows_at(rows, window(0, channel), slots), rows_at(rows, window(1, channel), slots),
                       plan(), band.share, size.width, energy.row(y));
      }
    });
  }

  void add_side_stages(size_t index, int side, std::vector<StagePlane>& stages) const {
    const Band& band = plan().bands[index];
    const Size size = plan().size(band.level);
    Plane<float> scratch({size.width, 1});
    Plane<float> mask(size);
    std::array contrasts = {Plane<float>(size), Plane<float>(size)};
    for (int y = 0; y < size.height; ++y) {
      contrast_row(index, side, y, scratch.row(0), {contrasts[0].row(y), contrasts[1].row(y)});
      mask_row(index, side, y, scratch.row(0), mask.row(y));
    }
    std::array responses = {contrasts[0].copy(), contrasts[1].copy()};
    for (int y = 0; y < size.height; ++y) {
      response_row(band.transducer, mask.row(y), size.width, responses[0].row(y), responses[1].row(y),
                   upcoming(index, side, y));
    }
    add_band_stages(band, side, contrasts, std::move(mask), responses, stages);
  }

  void add_stages(size_t index, std::vector<StagePlane>& stages) const override {
    for (int side = 0; side < kSides; ++side) add_side_stages(index, side, stages);
  }

  std::array<std::shared_ptr<Activities>, kSides> activities_;
};

}  // namespace

std::unique_ptr<VisionModel> make_cpu_model(const Viewing& viewing, const Parameters& parameters) {
  return std::make_unique<CpuResponses>(make_plan(viewing, parameters), viewing, nullptr);
}

}  // namespace vdmcheck::jnd
