#include "stats/student.h"

#include <cmath>
#include <unsupported/Eigen/SpecialFunctions>

namespace vdmcheck {
namespace {

// Beyond this, the bound of 99% is within 0.1% of the normal distribution's.
constexpr double kMostFreedom = 2000;

double share_beyond_t(double t, double freedom) {
  if (freedom > kMostFreedom) return std::erfc(t / std::sqrt(2.0));
  return Eigen::numext::betainc(freedom / 2, 0.5, freedom / (freedom + t * t));
}

}  // namespace

double student_bound(double share_beyond, double freedom) {
  double low = 0;
  double high = 1 / share_beyond;  // above the bound for one degree of freedom
  for (int step = 0; step < 40; ++step) {
    const double middle = (low + high) / 2;
    (share_beyond_t(middle, freedom) > share_beyond ? low : high) = middle;
  }
  return high;
}

}  // namespace vdmcheck
