#pragma once

#include <array>
#include <vector>

#include "image/frame.h"

// One pass over a pair of frames, for all the probes. Errors are the test less the reference.
namespace vdmcheck::artefact {

constexpr int kCellPixels = 8;
constexpr int kBorderLines = 2;

struct Cell {
  float error = 0;
  float square = 0;
  float samples = 0;
};

// The sums of a least-squares fit of one signal by a multiple of another.
struct Fit {
  double product = 0;
  double square = 0;  // of the signal that is multiplied

  Fit operator+(const Fit& other) const { return {product + other.product, square + other.square}; }
};

// A fit by a gradient, apart for where that rises and falls. A shift moves both kinds of edge one way, but
// sharpening, blur or an offset does not.
struct EdgeFit {
  Fit rising;
  Fit falling;

  EdgeFit operator+(const EdgeFit& other) const { return {rising + other.rising, falling + other.falling}; }
  double square() const { return rising.square + falling.square; }
};

struct PlaneSums {
  std::vector<Cell> cells;  // in raster order; each covers kCellPixels a side of the picture
  EdgeFit across;           // of the error, by the reference's gradient
  EdgeFit down;
  Fit motion;  // luma only: of the test's change since the last frame, by the reference's
  std::array<double, 4> borders{};  // luma only: mean squares at the top, bottom, left and right
};

class ErrorSummer {
 public:
  // Y', Cb and Cr, or Y' alone.
  std::vector<PlaneSums> push(const Frame& reference, const Frame& test);

 private:
  std::array<Frame, 2> earlier_;
};

}  // namespace vdmcheck::artefact
