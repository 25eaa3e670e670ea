#include <tbb/parallel_invoke.h>

#include "jnd/cpu_kernels.h"
#include "jnd/jnd.h"
#include "vision/cpu_filters.h"
#include "vision/cpu_pyramid.h"
#include "vision/cpu_statistics.h"

// Contrasts, masks and responses are never stored as planes: each pass makes the rows that it needs.

namespace vdmcheck::jnd {
namespace {

// One side's planes, which carry its past from frame to frame.
struct CpuSide {
  DisplayModel display;
  std::array<Levels, 3> pyramids;       // luma, u, v; level 0 of u and v is empty unless a band reads it
  Levels late;                          // empty at levels with no temporal band
  Levels temporal_contrast;             // likewise
  std::vector<Plane<float>> unblurred;  // activity, by band
  std::vector<Levels> activity;         // by band, then by the level that it masks
};

// A strip's scratch rows: a few for one step's use, then windows of three.
constexpr int kTemporaryRows = 4;
constexpr int window_rows(int window) {
  return kTemporaryRows + 3 * window;
}
constexpr int kScratchRows = std::max(window_rows(4), CpuStatistics::kScratchRows);

class CpuModel final : public VisionModel {
 public:
  CpuModel(const Viewing& viewing, const Parameters& parameters)
      : plan_(viewing, parameters),
        sides_{make_side({viewing.reference, viewing.display}), make_side({viewing.test, viewing.display})},
        strips_({plan_.picture.width, kScratchRows}),
        statistics_(plan_.map(), parameters.summary, viewing.display.pixels_per_degree) {
    for (const Pathway pathway : {kLuma, kChroma}) {
      for (int level = 0; level < plan_.levels[pathway]; ++level) {
        energy_[pathway].emplace_back(plan_.size(level + 1));
      }
    }
  }

  void push(const Frame& reference, const Frame& test) override {
    const TimeGains gains = plan_.gains(summaries_.empty());
    tbb::parallel_for(0, kSides, [&](int side) { pyramid(side == 0 ? reference : test, side, gains); });
    tbb::parallel_for(size_t{0}, kSides * plan_.bands.size(),
                      [&](size_t task) { activity(task / kSides, static_cast<int>(task % kSides), gains); });
    tbb::parallel_invoke([&] { difference(kChroma); }, [&] { difference(kLuma); });
    summaries_.push_back(statistics_.summarise(strips_, energy_[kLuma][0], energy_[kChroma][0]));
  }

  JndMaps read_maps() override {
    return to_maps(energy_[kLuma][0], energy_[kChroma][0], plan_.map().pixel_step);
  }

  std::vector<FrameSummary> read_summaries() override { return summaries_; }

  std::vector<StagePlane> read_stages() override {
    std::vector<StagePlane> stages;
    for (int side = 0; side < kSides; ++side) {
      for (int plane = 0; plane < 3; ++plane) {
        add_levels("pyramid", kPlaneNames[plane], kSideNames[side], sides_[side].pyramids[plane], stages);
      }
      for (size_t band = 0; band < plan_.bands.size(); ++band) add_band_stages(band, side, stages);
    }
    for (const Pathway pathway : {kLuma, kChroma}) {
      add_levels("difference", kPathwayNames[pathway], "", energy_[pathway], stages);
    }
    return stages;
  }

 private:
  CpuSide make_side(const DisplayModel& display) const {
    const bool finest_chroma = std::ranges::any_of(
        plan_.bands, [](const Band& band) { return band.pathway() == kChroma && band.level == 0; });
    CpuSide side{.display = display,
                 .late = Levels(plan_.levels[kLuma]),
                 .temporal_contrast = Levels(plan_.levels[kLuma])};
    for (int plane = 0; plane < 3; ++plane) {
      for (int level = 0; level < plan_.levels[plane == 0 ? kLuma : kChroma]; ++level) {
        side.pyramids[plane].emplace_back(plane == 0 || level > 0 || finest_chroma ? plan_.size(level)
                                                                                   : Size{});
      }
    }
    for (const Band& band : plan_.bands) {
      side.unblurred.emplace_back(plan_.size(band.level + 1));
      Levels& activity = side.activity.emplace_back(band.level + 1);
      for (int level = band.finest_masked_level; level <= band.level; ++level) {
        activity[level] = Plane<float>(plan_.size(level + 1));
      }
      if (band.kind == BandKind::luma_temporal) {
        side.late[band.level] = Plane<float>(plan_.size(band.level));
        side.temporal_contrast[band.level] = Plane<float>(plan_.size(band.level));
      }
    }
    return side;
  }

  static void settle(const float* row, double gain, Plane<float>& plane, int y) {
    if (plane.height() == 0) return;
    integrate_row(row, static_cast<float>(gain), plane.width(), plane.row(y));
    reflect_margins(plane.row(y), plane.width(), 1);
  }

  // Fills the strip's rows of chroma at level 1, and the rows of level 0 under them.
  void front_end(const Frame& frame, int side, const TimeGains& gains, const Strip& strip) {
    std::array<Levels, 3>& pyramids = sides_[side].pyramids;
    const int width = plan_.picture.width;
    Plane<float>& rows = strip.scratch;
    const auto produce = [&](int y, int slot) {
      const RgbRows light = {rows.row(0), rows.row(1), rows.row(2)};
      const std::array encoded = {rows.row(3), rows.row(window_rows(0) + slot),
                                  rows.row(window_rows(1) + slot)};
      light_row(frame, sides_[side].display, y, rows.row(3), light);
      encode_row(light, plan_.encodings[side], width, encoded,
                 {pyramids[0][0].row(y), pyramids[1][1].row(y / 2), pyramids[2][1].row(y / 2)});
      if (y < 2 * strip.begin) return;  // the row belongs to the strip above
      for (int i = 0; i < 3; ++i)
        settle(encoded[i], i == 0 ? gains.luma(0) : gains.chroma, pyramids[i][0], y);
    };
    slide_window<3>(strip, plan_.picture.height, 2, produce, [&](int y, const std::array<int, 3>& slots) {
      for (int i = 0; i < 2; ++i) {
        reduce_row(rows_at(rows, window_rows(i), slots), width, rows.row(0), rows.row(1));
        settle(rows.row(1), gains.chroma, pyramids[i + 1][1], y);
      }
    });
  }

  // All that one level of a pathway gives to the strip's rows of the next: the pyramid, and spatial activity.
  void ascend(int side, Pathway pathway, int level, const TimeGains& gains, const Strip& strip) {
    for (int plane = pathway; plane <= 2 * pathway && level + 1 < plan_.levels[pathway]; ++plane) {
      if (pathway == kChroma && level == 0) break;  // the front end does this
      Levels& levels = sides_[side].pyramids[plane];
      const double gain = pathway == kLuma ? gains.luma(level + 1) : 1;
      reduce(strip, levels[level], Binomial::three, static_cast<float>(gain), levels[level + 1]);
    }
    for (size_t index = 0; index < plan_.bands.size(); ++index) {
      const Band& band = plan_.bands[index];
      if (band.is_spatial() && band.pathway() == pathway && band.level == level)
        unblurred_activity(index, side, strip);
    }
  }

  // The largest planes are used again while their rows are still in the cache.
  void pyramid(const Frame& frame, int side, const TimeGains& gains) {
    const auto finest = [&](const Strip& strip) {
      for (const Pathway pathway : {kLuma, kChroma}) ascend(side, pathway, 0, gains, strip);
    };
    strips_.run_in_tandem(
        plan_.size(1).height, [&](const Strip& strip) { front_end(frame, side, gains, strip); }, finest);
    for (const Pathway pathway : {kLuma, kChroma}) {
      for (int level = 1; level < plan_.levels[pathway]; ++level) {
        strips_.run(plan_.size(level + 1).height,
                    [&](const Strip& strip) { ascend(side, pathway, level, gains, strip); });
      }
    }
  }

  void temporal_contrast(CpuSide& side, const Band& band, const TimeGains& gains) {
    const Plane<float>& early = side.pyramids[0][band.level];
    Plane<float>& late = side.late[band.level];
    const int width = early.width();
    strips_.run(early.height(), [&](const Strip& strip) {
      // Half-way through its step, the late mean passes high rates equally at every frame rate.
      float* midway = strip.scratch.row(0);
      for (int y = strip.begin; y < strip.end; ++y) {
        std::copy_n(summaries_.empty() ? early.row(y) : late.row(y), width, midway);
        integrate_row(early.row(y), static_cast<float>(gains.late / 2), width, midway);
        integrate_row(early.row(y), static_cast<float>(gains.late), width, late.row(y));
        ratio_row(early.row(y), midway, band, width, side.temporal_contrast[band.level].row(y));
      }
    });
  }

  void contrast_row(const Band& band, int side, int y, float* scratch,
                    const std::array<float*, 2>& out) const {
    const int width = plan_.size(band.level).width;
    const auto plane = [&](int of_side, int index) -> const Plane<float>& {
      return sides_[of_side].pyramids[index][band.level];
    };
    if (band.kind == BandKind::luma_spatial) {
      return luma_contrast_row(rows_about<3>(plane(side, 0), y), band, width, out[0], out[1]);
    }
    for (int i = 0; i < 2; ++i) {
      if (band.weights[i] == 0) {
        std::fill_n(out[i], width, 0.0F);
      } else if (band.kind == BandKind::chroma_spatial) {
        chroma_contrast_row(rows_about<3>(plane(side, i + 1), y), band.weights[i], width, scratch, out[i]);
      } else if (band.kind == BandKind::luma_temporal) {
        std::copy_n(sides_[side].temporal_contrast[band.level].row(y), width, out[i]);
      } else if (band.kind == BandKind::luma_mean) {
        ratio_row(plane(side, 0).row(y), plane(0, 0).row(y), band, width, out[i]);
      } else {
        mix_rows(std::array{plane(side, i + 1).row(y), plane(0, i + 1).row(y)}, std::array{1.0F, -1.0F},
                 width, out[i]);
        mix_rows(std::array<const float*, 1>{out[i]}, std::array{static_cast<float>(band.weights[i])}, width,
                 out[i]);
      }
    }
  }

  void unblurred_activity(size_t index, int side, const Strip& strip) {
    const Band& band = plan_.bands[index];
    const Size size = plan_.size(band.level);
    Plane<float>& rows = strip.scratch;
    const auto produce = [&](int y, int slot) {
      contrast_row(band, side, y, rows.row(2), {rows.row(0), rows.row(1)});
      activity_row(rows.row(0), rows.row(1), size.width, rows.row(window_rows(0) + slot));
    };
    slide_window<3>(strip, size.height, 2, produce, [&](int y, const std::array<int, 3>& slots) {
      reduce_row(rows_at(rows, window_rows(0), slots), size.width, rows.row(0),
                 sides_[side].unblurred[index].row(y));
    });
  }

  void activity(size_t index, int side, const TimeGains& gains) {
    const Band& band = plan_.bands[index];
    const Plane<float>& unblurred = sides_[side].unblurred[index];
    Levels& levels = sides_[side].activity[index];
    if (band.kind == BandKind::luma_temporal) temporal_contrast(sides_[side], band, gains);
    if (!band.is_spatial())
      strips_.run(unblurred.height(), [&](const Strip& strip) { unblurred_activity(index, side, strip); });
    blur(strips_, unblurred, kBinomial5, levels[band.level]);
    for (int level = band.level; level > band.finest_masked_level; --level) {
      expand(strips_, levels[level], levels[level - 1]);
    }
  }

  void mask_row(size_t index, int side, int y, float* scratch, float* out) const {
    const Band& band = plan_.bands[index];
    const Size size = plan_.size(band.level + 1);
    std::array<const float*, 2 * kMostMaskers> rows{};
    std::array<float, 2 * kMostMaskers> gains{};
    const int last = std::min((y + 1) / 2, size.height - 1);
    size_t count = 0;
    for (const Masker& masker : band.maskers) {
      for (int row = y / 2; row <= last; ++row) {
        rows[count] = sides_[side].activity[masker.band][band.level].row(row);
        gains[count++] = static_cast<float>(last > y / 2 ? masker.gain / 2 : masker.gain);
      }
    }
    mix_rows(rows, std::span(gains).first(count), size.width, scratch);
    expand_row(scratch, scratch, plan_.size(band.level).width, out);
  }

  // What the response of the row after y will read for the first time. The maskers, which have half as many
  // rows, take turns.
  Upcoming upcoming(size_t index, int side, int y) const {
    const Band& band = plan_.bands[index];
    const auto row_of = [](const Plane<float>& plane, int row) {
      return plane.row(std::min(row, plane.height() - 1));
    };
    const CpuSide& planes = sides_[side];
    const Masker& masker = band.maskers[y % band.maskers.size()];
    return {row_of(planes.pyramids[band.pathway()][band.level], y + 2),
            row_of(planes.pyramids[2 * band.pathway()][band.level], y + 2),
            row_of(planes.activity[masker.band][band.level], y / 2 + 2)};
  }

  void add_band_difference(size_t index, const Strip& strip, Plane<float>& energy) const {
    const Band& band = plan_.bands[index];
    const Size size = plan_.size(band.level);
    Plane<float>& rows = strip.scratch;
    const auto window = [](int side, int channel) { return window_rows(2 * side + channel); };
    const auto produce = [&](int y, int slot) {
      for (int side = 0; side < kSides; ++side) {
        const std::array responses = {rows.row(window(side, 0) + slot), rows.row(window(side, 1) + slot)};
        contrast_row(band, side, y, rows.row(0), responses);
        mask_row(index, side, y, rows.row(0), rows.row(1));
        response_row(band.transducer, rows.row(1), size.width, responses[0], responses[1],
                     upcoming(index, side, y));
      }
    };
    slide_window<3>(strip, size.height, 2, produce, [&](int y, const std::array<int, 3>& slots) {
      for (int channel = 0; channel < 2; ++channel) {
        difference_row(rows_at(rows, window(0, channel), slots), rows_at(rows, window(1, channel), slots),
                       plan_, band.share, size.width, energy.row(y));
      }
    });
  }

  void difference(Pathway pathway) {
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
          if (band.pathway() == pathway && band.level == level) add_band_difference(index, strip, energy);
        }
      });
    }
  }

  void add_band_stages(size_t index, int side, std::vector<StagePlane>& stages) const {
    const Band& band = plan_.bands[index];
    const Size size = plan_.size(band.level);
    Plane<float> scratch({size.width, 1});
    Plane<float> mask(size);
    std::array contrasts = {Plane<float>(size), Plane<float>(size)};
    for (int y = 0; y < size.height; ++y) {
      contrast_row(band, side, y, scratch.row(0), {contrasts[0].row(y), contrasts[1].row(y)});
      mask_row(index, side, y, scratch.row(0), mask.row(y));
    }
    std::array responses = {contrasts[0].copy(), contrasts[1].copy()};
    for (int y = 0; y < size.height; ++y) {
      response_row(band.transducer, mask.row(y), size.width, responses[0].row(y), responses[1].row(y),
                   upcoming(index, side, y));
    }
    jnd::add_band_stages(band, side, contrasts, std::move(mask), responses, stages);
  }

  Plan plan_;
  std::array<CpuSide, kSides> sides_;
  std::array<Levels, 2> energy_;  // by pathway: the bands of each level and of all coarser ones
  Strips strips_;
  CpuStatistics statistics_;
  std::vector<FrameSummary> summaries_;
};

}  // namespace

std::unique_ptr<VisionModel> make_cpu_model(const Viewing& viewing, const Parameters& parameters) {
  return std::make_unique<CpuModel>(viewing, parameters);
}

}  // namespace vdmcheck::jnd
