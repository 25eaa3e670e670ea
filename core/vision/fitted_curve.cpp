#include "vision/fitted_curve.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

namespace vdmcheck {
namespace {

constexpr size_t kNodes = FittedCurve().size() - 1;
using Slopes = std::array<double, kNodes>;

double value_at(std::span<const double> coefficients, double x) {
  return std::accumulate(coefficients.rbegin(), coefficients.rend(), 0.0,
                         [x](double sum, double coefficient) { return sum * x + coefficient; });
}

// The polynomial through these points, by Newton's divided differences.
Slopes interpolate(const Slopes& xs, Slopes ys) {
  for (size_t order = 1; order < kNodes; ++order) {
    for (size_t i = kNodes - 1; i >= order; --i) ys[i] = (ys[i] - ys[i - 1]) / (xs[i] - xs[i - order]);
  }
  for (size_t node = kNodes - 1; node-- > 0;) {
    for (size_t i = node; i + 1 < kNodes; ++i) ys[i] -= xs[node] * ys[i + 1];
  }
  return ys;
}

}  // namespace

// It interpolates the slope at Chebyshev's nodes, which are drawn towards black, where the curve bends most.
std::optional<FittedCurve> fit_curve(const DisplayModel& display) {
  if (display.curve != CurveShape::power) return std::nullopt;
  constexpr double kDraw = 0.5;
  const double lowest = display.scale * display.knee + display.offset;
  const auto base_at = [&](double share) {
    return std::pow(std::lerp(std::pow(lowest, kDraw), 1, share), 1 / kDraw);
  };
  const auto centred = [&](double base) { return (base - display.offset) / display.scale - 0.5; };
  const auto slope_at = [&](double base) {
    return display.gain_nits * display.scale * display.exponent * std::pow(base, display.exponent - 1);
  };
  Slopes xs{};
  Slopes ys{};
  for (size_t i = 0; i < kNodes; ++i) {
    const double base =
        base_at((1 - std::cos(std::numbers::pi * (static_cast<double>(i) + 0.5) / kNodes)) / 2);
    xs[i] = centred(base);
    ys[i] = slope_at(base);
  }
  const Slopes slopes = interpolate(xs, ys);
  constexpr int kChecks = 32;
  for (int i = 0; i <= kChecks; ++i) {
    const double base = base_at(static_cast<double>(i) / kChecks);
    if (!(std::abs(value_at(slopes, centred(base)) / slope_at(base) - 1) <= kFittedSlopeError))
      return std::nullopt;
  }
  FittedCurve curve{};
  for (size_t i = 0; i < kNodes; ++i) curve[i + 1] = slopes[i] / static_cast<double>(i + 1);
  curve[0] = display.gain_nits * std::pow(lowest, display.exponent) + display.floor_nits -
             value_at(curve, centred(lowest));
  return curve;
}

}  // namespace vdmcheck
