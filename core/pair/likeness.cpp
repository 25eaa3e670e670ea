#include "pair/likeness.h"

#include <cmath>
#include <numeric>

namespace vdmcheck {

std::vector<double> thumbnail_of(const Frame& frame, std::optional<Place> window) {
  constexpr int kSide = 64;
  const Place part = window.value_or(Place{0, 0, frame.size().width, frame.size().height});
  const int plane = frame.format().family == ColourFamily::rgb ? 1 : 0;
  const auto centre = [](int cell, int length) { return (2 * cell + 1) * length / (2 * kSide); };
  std::vector<double> cells;
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x)
      cells.push_back(frame.sample(plane, part.x + centre(x, part.width), part.y + centre(y, part.height)));
  }
  const double mean = std::reduce(cells.begin(), cells.end()) / (kSide * kSide);
  for (double& cell : cells) cell -= mean;
  const double length = std::sqrt(std::inner_product(cells.begin(), cells.end(), cells.begin(), 0.0));
  for (double& cell : cells) cell = length > 0 ? cell / length : 0;
  return cells;
}

double unlikeness(const std::vector<double>& one, const std::vector<double>& other) {
  return 1 - std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

}  // namespace vdmcheck
