#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <array>
#include <vector>

#include "vision/cpu_strips.h"
#include "vision/statistics.h"

namespace vdmcheck {

class CpuStatistics {
 public:
  // The scratch rows that summarise() needs of its Strips.
  static constexpr int kScratchRows = 6;

  CpuStatistics(const MapLayout& layout, const SummaryParameters& parameters, double pixels_per_degree);

  FrameSummary summarise(Strips& strips, const Plane<float>& luma_energy, const Plane<float>& chroma_energy);

 private:
  struct Bin {
    uint64_t count = 0;
    uint64_t fractions = 0;  // the sum of its values' places above its lower edge
  };
  using Histogram = std::array<Bin, kBinCount>;

  struct StripTotals {
    double sum;
    float min;
    float max;
  };

  void measure_strip(const Strip& strip, const Plane<float>& luma_energy, const Plane<float>& chroma_energy);
  // Empties that histogram of every thread.
  double take_tail_mean(int map);
  double worst_patch();
  std::span<const RankedTile> worst_tiles();

  MapLayout layout_;
  SummaryParameters parameters_;
  std::array<std::array<double, kBinCount + 1>, 2> powered_edges_{};  // to each map's exponent
  std::vector<float> taps_;
  Plane<float> cells_;
  std::vector<float> column_sums_;  // one row of cells, padded with zeros
  std::vector<float> patches_;      // one row of cells
  std::vector<RankedTile> tiles_;
  std::vector<StripTotals> strip_totals_;
  tbb::enumerable_thread_specific<std::array<Histogram, 2>> histograms_;  // luma, chroma
};

}  // namespace vdmcheck
