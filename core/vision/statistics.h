#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "image/plane.h"
#include "vision/model.h"

// From JND maps to a FrameSummary, for every model and backend. Maps arrive as energy, the square of JNDs,
// in which luma and chroma add.
//
// A map's PQR is a Minkowski mean of its highest values, or of all. Unlike one percentile of the values above
// a threshold, it is continuous, and cannot fall when any value rises. It is found from a histogram in which
// each value is shared between the two nearest bin edges, which keeps both properties.

namespace vdmcheck {

struct SummaryParameters {
  double tail_share;     // of the map, whose mean is the PQR
  double chroma_weight;  // of chroma in a rating, beside luma's 1
  double fovea_degrees;  // standard deviation of the patch that `visibility` sums over
  double summation;      // the Minkowski exponent of that sum
  // Minkowski exponents: of each map's mean, and of the sum of the two in `pqr`.
  double luma_exponent = 1;
  double chroma_exponent = 1;
  double pathway_exponent = 2;

  std::array<double, 2> tail_exponents() const { return {luma_exponent, chroma_exponent}; }
};

// A value's place in the histogram is the bits of the float (value + kHistogramOffset), less the offset's:
// 64 bins an octave, and even bins near 0.
constexpr float kHistogramOffset = 1.0F / 32;
constexpr int32_t kHistogramOrigin = std::bit_cast<int32_t>(kHistogramOffset);
constexpr int kBinFractionBits = 17;
constexpr int kBinCount = 16 * 64;  // up to 2048 JND

inline double bin_edge(int bin) {
  return double{std::bit_cast<float>(kHistogramOrigin + (bin << kBinFractionBits))} - kHistogramOffset;
}

// The foveal patch moves in steps of one cell.
constexpr int kCellPixels = 8;

constexpr int kTileCells = kTilePixels / kCellPixels;

// Tiles are sorted by a key that rises as their JND falls. It drops the float's last bits, so that rounding,
// in which backends differ, seldom decides between tiles that are alike.
constexpr int32_t kTileKeyMask = (1 << 12) - 1;
struct RankedTile {
  static RankedTile of(float jnd, uint32_t index) {
    return {~std::bit_cast<uint32_t>(jnd) | kTileKeyMask, index};
  }

  float jnd() const { return std::bit_cast<float>(~key); }
  bool operator<(const RankedTile& other) const {
    return key != other.key ? key < other.key : index < other.index;
  }

  uint32_t key;
  uint32_t index;  // in raster order
};

struct MapLayout {
  Size size;
  int pixel_step;

  int cell_samples() const { return kCellPixels / pixel_step; }
  Size cells() const { return divide_up(size, cell_samples()); }
  Size tiles() const { return divide_up(cells(), kTileCells); }
};

// The patch along one axis, a tap for each cell. Over a plane of sums by cell, it gives a mean of samples.
std::vector<float> fovea_taps(const MapLayout& layout, double fovea_pixels);

// What a backend reduces a frame's maps to.
struct MapTotals {
  double luma_tail;  // mean of JND ^ its exponent
  double chroma_tail;
  double sum;
  double min;
  double max;
  double worst_patch;                        // mean of JND ^ summation
  std::span<const RankedTile> sorted_tiles;  // at least the worst few
  Places places;
};

FrameSummary to_summary(const MapTotals& totals, const MapLayout& layout,
                        const SummaryParameters& parameters);

JndMaps to_maps(const Plane<float>& luma_energy, const Plane<float>& chroma_energy, int pixel_step);

}  // namespace vdmcheck
