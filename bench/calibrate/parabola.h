#pragma once

#include <array>
#include <span>
#include <vector>

namespace vdmcheck::calibrate {

// The least-squares fit of y to x.
class Parabola {
 public:
  Parabola(std::span<const double> x, std::span<const double> y);

  double at(double x) const { return terms_[0] + x * (terms_[1] + x * terms_[2]); }

 private:
  std::array<double, 3> terms_{};
};

// Natural logarithms.
struct RateCurve {
  std::vector<double> log_pqrs;
  std::vector<double> log_rates;
};

// The BD-rate, as the logarithm of a ratio. Unlike the product's, it is smooth in the points, as a fit needs.
double log_cost(const RateCurve& anchor, const RateCurve& test);

}  // namespace vdmcheck::calibrate
