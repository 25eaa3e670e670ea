#include "vision/cpu_statistics.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "vision/places.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vision/cpu_statistics.cpp"
#include <hwy/foreach_target.h>

#include "vision/simd_math-inl.h"

#ifndef VDMCHECK_VISION_MAP_COLUMNS
#define VDMCHECK_VISION_MAP_COLUMNS
namespace vdmcheck {

// What has been gathered down each column of a map, and the latest row's values as the histograms take them.
struct MapColumns {
  float* sum;
  float* min;
  float* max;
  float* patch;
  std::array<float*, 2> binned;  // luma, chroma
};

}  // namespace vdmcheck
#endif

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::HWY_NAMESPACE {

HWY_INLINE Floats for_histogram(Floats energy) {
  constexpr float kHighest = std::bit_cast<float>(kHistogramOrigin + (kBinCount << kBinFractionBits) - 1);
  const Floats value = hn::Add(hn::Sqrt(energy), splat(kHistogramOffset));
  // This way round, a NaN stays within the histogram.
  return hn::IfThenElse(hn::Lt(value, splat(kHighest)), value, splat(kHighest));
}

void gather_row(const float* luma, const float* chroma, double summation, int width, MapColumns columns) {
  for (int x = 0; x < width; x += lanes()) {
    const Floats energy = hn::Add(load(luma + x), load(chroma + x));
    const Floats jnd = hn::Sqrt(energy);
    const Floats summand =
        summation == 2 ? energy : hn::IfThenElseZero(hn::Gt(jnd, splat(0)), power(jnd, splat(summation)));
    store(hn::Add(load(columns.sum + x), jnd), columns.sum + x);
    store(hn::Min(load(columns.min + x), jnd), columns.min + x);
    store(hn::Max(load(columns.max + x), jnd), columns.max + x);
    store(hn::Add(load(columns.patch + x), summand), columns.patch + x);
    store(for_histogram(load(luma + x)), columns.binned[0] + x);
    store(for_histogram(load(chroma + x)), columns.binned[1] + x);
  }
}

}  // namespace vdmcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck {

HWY_EXPORT(gather_row);

CpuStatistics::CpuStatistics(const MapLayout& layout, const SummaryParameters& parameters,
                             double pixels_per_degree)
    : layout_(layout),
      parameters_(parameters),
      taps_(fovea_taps(layout, parameters.fovea_degrees * pixels_per_degree)),
      cells_(layout.cells()),
      column_sums_(cells_.width() + taps_.size() - 1),
      patches_(cells_.width()),
      tiles_(layout.tiles().area()),
      strip_totals_(divide_up(layout.size.height, Strips::kRows)) {
  for (int map = 0; map < 2; ++map) {
    for (int edge = 0; edge <= kBinCount; ++edge)
      powered_edges_[map][edge] = std::pow(bin_edge(edge), parameters.tail_exponents()[map]);
  }
}

FrameSummary CpuStatistics::summarise(Strips& strips, const Plane<float>& luma_energy,
                                      const Plane<float>& chroma_energy) {
  strips.run(layout_.size.height,
             [&](const Strip& strip) { measure_strip(strip, luma_energy, chroma_energy); });
  MapTotals totals{.luma_tail = take_tail_mean(0),
                   .chroma_tail = take_tail_mean(1),
                   .sum = 0,
                   .min = strip_totals_.front().min,
                   .max = 0,
                   .worst_patch = worst_patch(),
                   .sorted_tiles = worst_tiles()};
  const PlaceGrid grid{layout_.tiles()};
  for (const RankedTile& tile : tiles_) {
    float& place = totals.places[grid.place_of(static_cast<int>(tile.index))];
    place = std::max(place, tile.jnd());
  }
  for (const StripTotals& strip : strip_totals_) {
    totals.sum += strip.sum;
    totals.min = std::min<double>(totals.min, strip.min);
    totals.max = std::max<double>(totals.max, strip.max);
  }
  return to_summary(totals, layout_, parameters_);
}

void CpuStatistics::measure_strip(const Strip& strip, const Plane<float>& luma_energy,
                                  const Plane<float>& chroma_energy) {
  static_assert(Strips::kRows % kCellPixels == 0, "no cell lies in two strips");
  const int width = layout_.size.width;
  const int cell = layout_.cell_samples();
  Plane<float>& rows = strip.scratch;
  const MapColumns columns{rows.row(0), rows.row(1), rows.row(2), rows.row(3), {rows.row(4), rows.row(5)}};
  std::fill_n(columns.sum, width, 0.0F);
  std::fill_n(columns.min, width, std::numeric_limits<float>::max());
  std::fill_n(columns.max, width, 0.0F);
  std::array<Histogram, 2>& histograms = histograms_.local();

  for (int top = strip.begin; top < strip.end; top += cell) {
    std::fill_n(columns.patch, width, 0.0F);
    for (int y = top; y < std::min(top + cell, strip.end); ++y) {
      HWY_DYNAMIC_DISPATCH(gather_row)
      (luma_energy.row(y), chroma_energy.row(y), parameters_.summation, width, columns);
      for (int x = 0; x < width; ++x) {
        for (int map = 0; map < 2; ++map) {
          const uint32_t place = std::bit_cast<uint32_t>(columns.binned[map][x]) - kHistogramOrigin;
          Bin& bin = histograms[map][place >> kBinFractionBits];
          bin.count += 1;
          bin.fractions += place & ((1 << kBinFractionBits) - 1);
        }
      }
    }
    float* cells = cells_.row(top / cell);
    for (int left = 0; left < width; left += cell) {
      *cells++ = std::accumulate(columns.patch + left, columns.patch + std::min(left + cell, width), 0.0F);
    }
  }
  strip_totals_[strip.begin / Strips::kRows] = {std::accumulate(columns.sum, columns.sum + width, 0.0),
                                                *std::min_element(columns.min, columns.min + width),
                                                *std::max_element(columns.max, columns.max + width)};
}

double CpuStatistics::take_tail_mean(int map) {
  Histogram merged{};
  for (auto& histograms : histograms_) {
    for (int bin = 0; bin < kBinCount; ++bin) {
      merged[bin].count += std::exchange(histograms[map][bin].count, 0);
      merged[bin].fractions += std::exchange(histograms[map][bin].fractions, 0);
    }
  }
  const double tail = parameters_.tail_share * static_cast<double>(layout_.size.area());
  double wanted = tail;
  double sum = 0;
  const auto take = [&](double mass, int edge) {
    const double taken = std::min(mass, wanted);
    sum += taken * powered_edges_[map][edge];
    wanted -= taken;
  };
  for (int bin = kBinCount - 1; bin >= 0; --bin) {
    const double upper = static_cast<double>(merged[bin].fractions) / (1 << kBinFractionBits);
    take(upper, bin + 1);
    take(static_cast<double>(merged[bin].count) - upper, bin);
  }
  return sum / tail;
}

std::span<const RankedTile> CpuStatistics::worst_tiles() {
  const int side = kTileCells * layout_.cell_samples();
  uint32_t index = 0;
  for (int row = 0; row < layout_.tiles().height; ++row) {
    for (int column = 0; column < layout_.tiles().width; ++column, ++index) {
      const int left = column * kTileCells;
      const int right = std::min(left + kTileCells, cells_.width());
      float sum = 0;
      for (int y = row * kTileCells; y < std::min((row + 1) * kTileCells, cells_.height()); ++y) {
        sum = std::accumulate(cells_.row(y) + left, cells_.row(y) + right, sum);
      }
      const int samples = std::min(side, layout_.size.width - column * side) *
                          std::min(side, layout_.size.height - row * side);
      const float jnd =
          std::pow(sum / static_cast<float>(samples), static_cast<float>(1 / parameters_.summation));
      tiles_[index] = RankedTile::of(jnd, index);
    }
  }
  const auto worst = std::span(tiles_).first(std::min(kWorstRegions, tiles_.size()));
  std::partial_sort(tiles_.begin(), tiles_.begin() + std::ssize(worst), tiles_.end());
  return worst;
}

double CpuStatistics::worst_patch() {
  const int radius = static_cast<int>(taps_.size() / 2);
  const auto add_scaled = [width = cells_.width()](const float* from, float tap, float* to) {
    for (int x = 0; x < width; ++x) to[x] += tap * from[x];
  };
  float worst = 0;
  for (int y = 0; y < cells_.height(); ++y) {
    std::ranges::fill(column_sums_, 0.0F);
    for (int row = std::max(0, y - radius); row <= std::min(y + radius, cells_.height() - 1); ++row) {
      add_scaled(cells_.row(row), taps_[row - y + radius], &column_sums_[radius]);
    }
    std::ranges::fill(patches_, 0.0F);
    for (size_t i = 0; i < taps_.size(); ++i) add_scaled(&column_sums_[i], taps_[i], patches_.data());
    worst = std::max(worst, std::ranges::max(patches_));
  }
  return worst;
}

}  // namespace vdmcheck
#endif
