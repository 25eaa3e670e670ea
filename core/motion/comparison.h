#pragma once

#include <span>
#include <vector>

#include "image/colour.h"
#include "motion/search.h"

// How a test clip moves beside its reference. Differences are in 8-bit code units.
namespace vdmcheck::motion {

// One clip's step from a frame to the next.
struct Step {
  const Matcher& matcher;
  float unit;  // of eight_bit_unit()
};

struct Comparison {
  double reference_residual = 0;  // mean absolute, after compensation
  double test_residual = 0;
  // The share of blocks whose test vector is the reference's, or fits the reference as nearly as
  // kSameFitCodes.
  double agreement = 0;
  // The mean absolute change of (test - reference) along the reference's vectors.
  double flicker = 0;
};

// Mean absolute residuals closer than this do not tell two vectors apart.
constexpr float kSameFitCodes = 1;

// One of the signal's codes, in 8-bit codes.
float eight_bit_unit(const Signal& signal);

// The two have one size and one block. It works in the caller's TBB arena.
Comparison compare(const Step& reference, const Step& test);

// Which steps of a clip are scene cuts, by its reference alone. Never all of them.
std::vector<bool> find_cuts(std::span<const Comparison> steps);

}  // namespace vdmcheck::motion
