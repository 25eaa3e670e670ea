#pragma once

#include <array>
#include <span>
#include <vector>

#include "jnd/plan.h"
#include "jnd2/parameters.h"

// The bands of `jnd2` and `jnd3`. Each one's energies lie two levels above it. It has one masker at most,
// which is the luma band one level finer, and comes before it.

namespace vdmcheck::jnd2 {

using jnd::Band;
using jnd::BandKind;
using jnd::Plan;

// A band's energies, which index arrays of three.
enum Energy { kReference, kTest, kError };

// Pools an energy at every fourth sample: a pyramid's two steps in one.
constexpr std::array<float, 7> kPoolingTaps = {1.F / 16, 2.F / 16, 3.F / 16, 4.F / 16,
                                               3.F / 16, 2.F / 16, 1.F / 16};

// Keeps the logarithm of no energy finite.
constexpr float kLeastEnergy = 1e-12F;

Plan make_plan(const Viewing& viewing, const Parameters& parameters);

// Whether the band's contrasts are differences of light, whose energies are then divided by the square of
// the reference's luminance L, plus dark + root_dark sqrt(L).
inline bool is_of_light(const Band& band) {
  return band.pathway() == jnd::kLuma && band.kind != BandKind::luma_mean;
}

// Names a band's planes, and moves them to `stages`.
void add_band_stages(const Band& band, std::span<Plane<float>> energies, Plane<float> mask,
                     Plane<float> response, std::vector<StagePlane>& stages);

}  // namespace vdmcheck::jnd2
