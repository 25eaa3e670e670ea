#include "ssim/ssim.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>
#include <random>

namespace vdmcheck::ssim {
namespace {

// From the definition, window by window.
double plain_ssim(const Frame& reference, const Frame& test) {
  const double peak = reference.format().max_code();
  const double c1 = std::round(1e-4 * peak * peak * 64);
  const double c2 = std::round(9e-4 * peak * peak * 64 * 63);
  double total = 0;
  int windows = 0;
  for (int top = 0; top + 8 <= reference.size().height; top += 4) {
    for (int left = 0; left + 8 <= reference.size().width; left += 4, ++windows) {
      double a = 0, b = 0, squares = 0, products = 0;
      for (int i = 0; i < 64; ++i) {
        const double x = reference.sample(0, left + i % 8, top + i / 8);
        const double y = test.sample(0, left + i % 8, top + i / 8);
        a += x;
        b += y;
        squares += x * x + y * y;
        products += x * y;
      }
      total += (2 * a * b + c1) * (2 * (64 * products - a * b) + c2) /
               ((a * a + b * b + c1) * (64 * squares - a * a - b * b + c2));
    }
  }
  return total / windows;
}

void expect_plain_figures(Size size, int depth, std::mt19937& random) {
  const PixelFormat format{ColourFamily::grey, depth};
  Frame reference(size, format);
  Frame test(size, format);
  for (int i = 0; i < size.area(); ++i) {
    // The top rows are at the peak, where a sum would overflow.
    const int code = i / size.width < 8 ? format.max_code() : static_cast<int>(random() % (1U << depth));
    reference.set_sample(0, i % size.width, i / size.width, code);
    test.set_sample(0, i % size.width, i / size.width, random() % 16 == 0 ? code / 2 : code);
  }
  EXPECT_NEAR(of_luma(reference, test), plain_ssim(reference, test), 1e-12) << size.width << " at " << depth;
  EXPECT_EQ(of_luma(test, test), 1);
}

TEST(Ssim, FollowsItsDefinitionOnEveryTarget) {
  std::mt19937 random(1);
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    for (const int depth : {8, 9, 16}) {
      for (const Size size : {Size{8, 8}, Size{15, 13}, Size{68, 16}, Size{135, 23}})
        expect_plain_figures(size, depth, random);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace vdmcheck::ssim
