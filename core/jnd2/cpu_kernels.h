#pragma once

#include <array>

#include "jnd2/bands.h"

// The model's own stages, a row at a time. Every pointer is to a row of a Plane, whose margins are used.

namespace vdmcheck::jnd2 {

using EnergyRows = std::array<float*, 3>;

// Energies are pooled down a plane in groups of four rows. Group g ends on row 4g, which pooled row g lies
// on. It finishes row g - 1, and begins row g.
constexpr int kGroupRows = 4;

struct Pooling {
  EnergyRows begun;     // read, and then written for the next group
  EnergyRows finished;  // pooled down, but not yet along
};

// Of each side: a group's rows, and one more above and below. Each has one sample mirrored into its margins.
using RowsAboutGroup = std::array<std::array<const float*, kGroupRows + 2>, kSides>;

// For the contrasts of horizontal and vertical lines.
void pool_lines(const RowsAboutGroup& luma, const Band& band, int width, const Pooling& pooling);

// For contrasts that are given: of each row, the reference's two and then the test's.
using GroupContrasts = std::array<std::array<const float*, 4>, kGroupRows>;
void pool_contrasts(const GroupContrasts& contrasts, int width, const Pooling& pooling);

// Pools finished rows along, and so to a quarter of `width`. Unless `luminance` is null, the contrasts were
// differences of light, and get their weight here.
void pool_along(const EnergyRows& finished, int width, const Band& band, const float* luminance,
                const EnergyRows& out);

// Adds `share` of the band's response to `out`.
void response_row(const std::array<const float*, 3>& energies, const float* mask, const Band& band,
                  const Plan& plan, double share, int width, float* out);

}  // namespace vdmcheck::jnd2
