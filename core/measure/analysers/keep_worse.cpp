#include "measure/analysers/keep_worse.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck {

void keep_worse(MetricSet& kept, const MetricSet& other) {
  for (const auto& [metric, value] : other) {
    const double own = kept.get(metric).value_or(value);
    kept.set(metric, info(metric).worse == Worse::higher ? std::max(own, value) : std::min(own, value));
  }
}

void keep_worse(Places& kept, const Places& other) {
  std::ranges::transform(kept, other, kept.begin(), std::ranges::max);
}

void keep_worse(FrameSummary& kept, const FrameSummary& other) {
  for (const auto figure :
       {&FrameSummary::pqr, &FrameSummary::pqr_luma, &FrameSummary::pqr_chroma, &FrameSummary::jnd_mean,
        &FrameSummary::jnd_min, &FrameSummary::jnd_max, &FrameSummary::visibility}) {
    // A NaN is kept, to be refused when it is stored.
    if (std::isnan(other.*figure) || other.*figure > kept.*figure) kept.*figure = other.*figure;
  }
  if (other.worst_tiles[0].jnd > kept.worst_tiles[0].jnd) kept.worst_tiles = other.worst_tiles;
  keep_worse(kept.places, other.places);
}

void keep_worse(JndMaps& kept, const JndMaps& other) {
  for (const auto map : {&JndMaps::combined, &JndMaps::luma, &JndMaps::chroma}) {
    Plane<float>& plane = kept.*map;
    for (int y = 0; y < plane.height(); ++y) {
      float* const row = plane.row(y);
      std::transform(row, row + plane.width(), (other.*map).row(y), row, std::ranges::max);
    }
  }
}

}  // namespace vdmcheck
