// The sums are of p = a + b and d = a - b. SSIM's terms follow from those with four sums in place of five,
// and equal pictures give exactly 1.
#include "ssim/ssim.h"

#include <array>
#include <cmath>
#include <type_traits>
#include <utility>
#include <vector>

#include "image/rgb_luma.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ssim/ssim.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::ssim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int kBlockSide = kWindowSide / 2;
constexpr int kWindowSamples = kWindowSide * kWindowSide;

// For each block of a row of them: the sums of p, d, p squared and d squared. All are exact.
template <class Sum>
using BlockRow = std::array<std::vector<Sum>, 4>;

#if HWY_TARGET == HWY_SCALAR
template <class T, class Sum>
void sum_blocks(const T* a, const T* b, ptrdiff_t stride, size_t blocks, BlockRow<Sum>& sums) {
  for (size_t block = 0; block < blocks; ++block) {
    std::array<Sum, 4> own{};
    for (int i = 0; i < kBlockSide * kBlockSide; ++i) {
      const size_t at = i / kBlockSide * stride + block * kBlockSide + i % kBlockSide;
      const Sum p = a[at] + b[at];
      const Sum d = a[at] - b[at];
      own = {own[0] + p, own[1] + d, own[2] + p * p, own[3] + d * d};
    }
    for (size_t i = 0; i < own.size(); ++i) sums[i][block] = own[i];
  }
}
#else
// In both, a lane holds one line of one block.
void sum_blocks(const uint8_t* a, const uint8_t* b, ptrdiff_t stride, size_t blocks,
                BlockRow<int32_t>& sums) {
  const hn::ScalableTag<int32_t> wide;
  const hn::Repartition<int16_t, decltype(wide)> halves;
  const hn::Repartition<uint8_t, decltype(wide)> bytes;
  const auto dot = [wide](auto one, auto other) {
    auto spare = hn::Zero(wide);
    const auto sum = hn::ReorderWidenMulAccumulate(wide, one, other, hn::Zero(wide), spare);
    return hn::RearrangeToOddPlusEven(sum, spare);
  };
  const auto low_byte = hn::Set(halves, 0xff);
  for (size_t block = 0; block < blocks; block += hn::Lanes(wide)) {
    auto p_sum = hn::Zero(halves);
    auto d_sum = hn::Zero(halves);
    auto pp = hn::Zero(wide);
    auto dd = hn::Zero(wide);
    for (int line = 0; line < kBlockSide; ++line) {
      const size_t at = line * stride + block * kBlockSide;
      auto first = hn::BitCast(halves, hn::LoadU(bytes, a + at));
      auto second = hn::BitCast(halves, hn::LoadU(bytes, b + at));
      for (int part = 0; part < 2; ++part) {
        const auto p = hn::Add(hn::And(first, low_byte), hn::And(second, low_byte));
        const auto d = hn::Sub(hn::And(first, low_byte), hn::And(second, low_byte));
        p_sum = hn::Add(p_sum, p);
        d_sum = hn::Add(d_sum, d);
        pp = hn::Add(pp, dot(p, p));
        dd = hn::Add(dd, dot(d, d));
        first = hn::ShiftRight<8>(first);
        second = hn::ShiftRight<8>(second);
      }
    }
    hn::StoreU(dot(p_sum, hn::Set(halves, 1)), wide, &sums[0][block]);
    hn::StoreU(dot(d_sum, hn::Set(halves, 1)), wide, &sums[1][block]);
    hn::StoreU(pp, wide, &sums[2][block]);
    hn::StoreU(dd, wide, &sums[3][block]);
  }
}

void sum_blocks(const uint16_t* a, const uint16_t* b, ptrdiff_t stride, size_t blocks,
                BlockRow<double>& sums) {
  const hn::ScalableTag<double> real;
  const hn::RebindToUnsigned<decltype(real)> whole;
  const hn::Repartition<uint16_t, decltype(real)> codes;
  // The low bits of 2^52 count in ones.
  const auto bias = hn::Set(real, 0x1p52);
  const auto low_code = hn::Set(whole, 0xffff);
  for (size_t block = 0; block < blocks; block += hn::Lanes(real)) {
    auto p_sum = hn::Zero(real);
    auto d_sum = hn::Zero(real);
    auto pp = hn::Zero(real);
    auto dd = hn::Zero(real);
    for (int line = 0; line < kBlockSide; ++line) {
      const size_t at = line * stride + block * kBlockSide;
      auto first = hn::BitCast(whole, hn::LoadU(codes, a + at));
      auto second = hn::BitCast(whole, hn::LoadU(codes, b + at));
      for (int part = 0; part < kBlockSide; ++part) {
        const auto x = hn::Sub(hn::Or(hn::BitCast(real, hn::And(first, low_code)), bias), bias);
        const auto y = hn::Sub(hn::Or(hn::BitCast(real, hn::And(second, low_code)), bias), bias);
        const auto p = hn::Add(x, y);
        const auto d = hn::Sub(x, y);
        p_sum = hn::Add(p_sum, p);
        d_sum = hn::Add(d_sum, d);
        pp = hn::MulAdd(p, p, pp);
        dd = hn::MulAdd(d, d, dd);
        first = hn::ShiftRight<16>(first);
        second = hn::ShiftRight<16>(second);
      }
    }
    hn::StoreU(p_sum, real, &sums[0][block]);
    hn::StoreU(d_sum, real, &sums[1][block]);
    hn::StoreU(pp, real, &sums[2][block]);
    hn::StoreU(dd, real, &sums[3][block]);
  }
}
#endif

// Over the four blocks of each window, from one on.
template <class Sum>
auto window_sums(const Sum* above, const Sum* below) {
  const hn::ScalableTag<double> real;
  const hn::Rebind<Sum, decltype(real)> own;
  const auto sum = hn::Add(hn::Add(hn::LoadU(own, above), hn::LoadU(own, above + 1)),
                           hn::Add(hn::LoadU(own, below), hn::LoadU(own, below + 1)));
  if constexpr (std::is_same_v<Sum, double>) {
    return sum;
  } else {
    return hn::PromoteTo(real, sum);
  }
}

template <class Sum>
double sum_of_windows(const BlockRow<Sum>& above, const BlockRow<Sum>& below, size_t windows, double peak) {
  const hn::ScalableTag<double> real;
  // Twice FFmpeg's constants, which it scales for sums and rounds.
  const auto c1 = hn::Set(real, 2 * std::round(std::pow(0.01 * peak, 2) * kWindowSamples));
  const auto c2 =
      hn::Set(real, 2 * std::round(std::pow(0.03 * peak, 2) * kWindowSamples * (kWindowSamples - 1)));
  const auto samples = hn::Set(real, kWindowSamples);
  auto total = hn::Zero(real);
  for (size_t i = 0; i < windows; i += hn::Lanes(real)) {
    const auto p = window_sums(&above[0][i], &below[0][i]);
    const auto d = window_sums(&above[1][i], &below[1][i]);
    const auto mean_p = hn::MulAdd(p, p, c1);
    const auto mean_d = hn::Mul(d, d);
    const auto spread_p =
        hn::MulAdd(samples, window_sums(&above[2][i], &below[2][i]), hn::NegMulAdd(p, p, c2));
    const auto spread_d = hn::MulSub(samples, window_sums(&above[3][i], &below[3][i]), mean_d);
    const auto ssim = hn::Div(hn::Mul(hn::Sub(mean_p, mean_d), hn::Sub(spread_p, spread_d)),
                              hn::Mul(hn::Add(mean_p, mean_d), hn::Add(spread_p, spread_d)));
    total = hn::Add(total, hn::IfThenElseZero(hn::FirstN(real, windows - i), ssim));
  }
  return hn::GetLane(hn::SumOfLanes(real, total));
}

template <class T, class Sum>
double mean_of_windows(const Frame& reference, const Frame& test) {
  const auto [width, height] = reference.size();
  const size_t blocks = width / kBlockSide;
  const int rows = height / kBlockSide;
  BlockRow<Sum> above;
  above.fill(std::vector<Sum>(blocks + hn::Lanes(hn::ScalableTag<int32_t>()) + 1));
  BlockRow<Sum> below = above;
  double total = 0;
  for (int row = 0; row < rows; ++row) {
    std::swap(above, below);
    sum_blocks(reference.row<T>(0, row * kBlockSide), test.row<T>(0, row * kBlockSide), width, blocks, below);
    if (row > 0) total += sum_of_windows(above, below, blocks - 1, reference.format().max_code());
  }
  return total / (static_cast<double>(blocks - 1) * (rows - 1));
}

double of_first_plane(const Frame& reference, const Frame& test) {
  return reference.format().bit_depth > 8 ? mean_of_windows<uint16_t, double>(reference, test)
                                          : mean_of_windows<uint8_t, int32_t>(reference, test);
}

}  // namespace vdmcheck::ssim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck::ssim {
namespace {

HWY_EXPORT(of_first_plane);

Frame luma_of_rgb(const Frame& frame) {
  Frame luma(frame.size(), {ColourFamily::grey, frame.format().bit_depth});
  if (frame.format().bit_depth > 8) {
    rgb_to_luma(frame, 0, frame.size().area(), luma.row<uint16_t>(0, 0));
  } else {
    rgb_to_luma(frame, 0, frame.size().area(), luma.row<uint8_t>(0, 0));
  }
  return luma;
}

}  // namespace

double of_luma(const Frame& reference, const Frame& test) {
  if (reference.format().family == ColourFamily::rgb)
    return HWY_DYNAMIC_DISPATCH(of_first_plane)(luma_of_rgb(reference), luma_of_rgb(test));
  return HWY_DYNAMIC_DISPATCH(of_first_plane)(reference, test);
}

double decibels(double ssim) {
  return ssim < 1 ? 10 * std::log10(1 / (1 - ssim)) : INFINITY;
}

}  // namespace vdmcheck::ssim
#endif
