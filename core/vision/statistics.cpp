#include "vision/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.h"

namespace vdmcheck {

std::vector<float> fovea_taps(const MapLayout& layout, double fovea_pixels) {
  const double sigma = fovea_pixels / kCellPixels;
  const int radius = static_cast<int>(std::ceil(4 * sigma));
  std::vector<float> taps;
  for (int i = -radius; i <= radius; ++i) {
    taps.push_back(static_cast<float>(std::exp(-0.5 * i * i / (sigma * sigma))));
  }
  const double total = std::accumulate(taps.begin(), taps.end(), 0.0) * layout.cell_samples();
  for (float& tap : taps) tap = static_cast<float>(tap / total);
  return taps;
}

FrameSummary to_summary(const MapTotals& totals, const MapLayout& layout,
                        const SummaryParameters& parameters) {
  // Minima, maxima and histograms swallow a NaN; the sum does not.
  if (!std::isfinite(totals.sum)) throw Error("the JND map holds a value that is not a number");
  const double luma = std::pow(totals.luma_tail, 1 / parameters.luma_exponent);
  const double chroma =
      parameters.chroma_weight * std::pow(totals.chroma_tail, 1 / parameters.chroma_exponent);
  const double exponent = parameters.pathway_exponent;
  std::array<Tile, kWorstRegions> tiles{};
  for (size_t i = 0; i < std::min(tiles.size(), totals.sorted_tiles.size()); ++i) {
    const auto index = static_cast<int>(totals.sorted_tiles[i].index);
    const int columns = layout.tiles().width;
    tiles[i] = {index % columns * kTilePixels, index / columns * kTilePixels, totals.sorted_tiles[i].jnd()};
  }
  return {.pqr = exponent == 2
                     ? std::hypot(luma, chroma)
                     : std::pow(std::pow(luma, exponent) + std::pow(chroma, exponent), 1 / exponent),
          .pqr_luma = luma,
          .pqr_chroma = chroma,
          .jnd_mean = totals.sum / static_cast<double>(layout.size.area()),
          .jnd_min = totals.min,
          .jnd_max = totals.max,
          .visibility = std::pow(totals.worst_patch, 1 / parameters.summation),
          .worst_tiles = tiles,
          .places = totals.places};
}

JndMaps to_maps(const Plane<float>& luma_energy, const Plane<float>& chroma_energy, int pixel_step) {
  const Size size = luma_energy.size();
  JndMaps maps{pixel_step, Plane<float>(size), Plane<float>(size), Plane<float>(size)};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const float luma = luma_energy.row(y)[x];
      const float chroma = chroma_energy.row(y)[x];
      maps.combined.row(y)[x] = std::sqrt(luma + chroma);
      maps.luma.row(y)[x] = std::sqrt(luma);
      maps.chroma.row(y)[x] = std::sqrt(chroma);
    }
  }
  return maps;
}

}  // namespace vdmcheck
