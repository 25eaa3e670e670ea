#include "calibrate/parabola.h"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

namespace vdmcheck::calibrate {

Parabola::Parabola(std::span<const double> x, std::span<const double> y) {
  Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
  Eigen::Vector3d moments = Eigen::Vector3d::Zero();
  for (size_t i = 0; i < x.size(); ++i) {
    const Eigen::Vector3d powers(1, x[i], x[i] * x[i]);
    products += powers * powers.transpose();
    moments += powers * y[i];
  }
  Eigen::Vector3d::Map(terms_.data()) = products.inverse() * moments;
}

double log_cost(const RateCurve& anchor, const RateCurve& test) {
  const Parabola before(anchor.log_pqrs, anchor.log_rates);
  const Parabola after(test.log_pqrs, test.log_rates);
  const auto gap = [&](double log_pqr) { return after.at(log_pqr) - before.at(log_pqr); };
  const double low = std::max(std::ranges::min(anchor.log_pqrs), std::ranges::min(test.log_pqrs));
  const double high = std::min(std::ranges::max(anchor.log_pqrs), std::ranges::max(test.log_pqrs));
  // Simpson's rule is exact for a parabola.
  return (gap(low) + 4 * gap((low + high) / 2) + gap(high)) / 6;
}

}  // namespace vdmcheck::calibrate
