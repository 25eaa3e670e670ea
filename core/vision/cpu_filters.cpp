#include "vision/cpu_filters.h"

#include <hwy/cache_control.h>

#include <array>
#include <stdexcept>

#include "vision/pyramid.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vision/cpu_filters.cpp"
#include <hwy/foreach_target.h>

#include "vision/simd_halve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::HWY_NAMESPACE {

template <int Taps>
void mix_taps(const float* const* row_list, const float* tap_list, int width, float* out) {
  // Copies, which no store can change, stay in registers.
  std::array<const float*, Taps> rows{};
  std::array<float, Taps> taps{};
  std::copy_n(row_list, Taps, rows.begin());
  std::copy_n(tap_list, Taps, taps.begin());
  for (int x = 0; x < width; x += lanes()) {
    // Rows lie one after another, so this runs on into the next, which is usually wanted next.
    hwy::Prefetch(rows.back() + x + kPrefetchSamples);
    Floats sum = hn::Mul(load(rows[0] + x), splat(taps[0]));
#pragma GCC unroll 16
    for (int i = 1; i < Taps; ++i) sum = hn::MulAdd(load(rows[i] + x), splat(taps[i]), sum);
    store(sum, out + x);
  }
}

void mix(const float* const* rows, std::span<const float> taps, int width, float* out) {
  if (taps.size() == 1) return mix_taps<1>(rows, taps.data(), width, out);
  if (taps.size() == 2) return mix_taps<2>(rows, taps.data(), width, out);
  if (taps.size() == 3) return mix_taps<3>(rows, taps.data(), width, out);
  if (taps.size() == 4) return mix_taps<4>(rows, taps.data(), width, out);
  if (taps.size() == 5) return mix_taps<5>(rows, taps.data(), width, out);
  if (taps.size() == 6) return mix_taps<6>(rows, taps.data(), width, out);
  if (taps.size() == 11) return mix_taps<11>(rows, taps.data(), width, out);
  throw std::logic_error("no filter of this length");
}

void reduce_three(std::array<const float*, 3> rows, int width, float* out) {
  const auto down = [rows](int x) HWY_ATTR {
    hwy::Prefetch(rows[2] + x + kPrefetchSamples);
    return binomial_sum(load(rows[0] + x), load(rows[1] + x), load(rows[2] + x));
  };
  Floats carry = splat(0);
  for (int x = 0; 2 * x < width; x += lanes()) {
    store(hn::Mul(halve(down(2 * x), down(2 * x + lanes()), x, width, carry), splat(1.0 / 16)), out + x);
  }
}

void decimate_five(const float* row, int out_width, float* out) {
  for (int x = 0; x < out_width; x += lanes()) {
    Floats sum = splat(0);
#pragma GCC unroll 3
    for (int i = 0; i < 5; i += 2) {
      Floats first;
      Floats second;
      hn::LoadInterleaved2(FloatTag(), row + 2 * x + i - 2, first, second);
      sum = hn::MulAdd(first, splat(kBinomial5[i]), sum);
      if (i < 4) sum = hn::MulAdd(second, splat(kBinomial5[i + 1]), sum);
    }
    store(sum, out + x);
  }
}

void expand(const float* above, const float* below, int width, float* out) {
  for (int x = 0; 2 * x < width; x += lanes()) {
    const Floats here = hn::Add(load(above + x), load(below + x));
    const Floats next = hn::Add(load(above + x + 1), load(below + x + 1));
    hn::StoreInterleaved2(hn::Mul(here, splat(0.5)), hn::Mul(hn::Add(here, next), splat(0.25)), FloatTag(),
                          out + 2 * x);
  }
  if (width % 2 == 0) out[width - 1] = out[width - 2];
}

void integrate(const float* input, float gain, int width, float* state) {
  for (int x = 0; x < width; x += lanes()) {
    hwy::Prefetch(state + x + kPrefetchSamples);
    const Floats before = load(state + x);
    store(hn::MulAdd(hn::Sub(load(input + x), before), splat(gain), before), state + x);
  }
}

}  // namespace vdmcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck {

HWY_EXPORT(mix);
HWY_EXPORT(reduce_three);
HWY_EXPORT(decimate_five);
HWY_EXPORT(expand);
HWY_EXPORT(integrate);

void reflect_margins(float* row, int width, int radius) {
  for (int i = 1; i <= radius; ++i) {
    row[-i] = row[reflect(-i, width)];
    row[width - 1 + i] = row[reflect(width - 1 + i, width)];
  }
}

void mix_rows(std::span<const float* const> rows, std::span<const float> taps, int width, float* out) {
  HWY_DYNAMIC_DISPATCH(mix)(rows.data(), taps, width, out);
}

void blur_row(std::span<const float* const> rows, std::span<const float> taps, int width, float* scratch,
              float* out) {
  const int radius = static_cast<int>(taps.size() / 2);
  mix_rows(rows, taps, width, scratch);
  reflect_margins(scratch, width, radius);
  std::array<const float*, 11> shifted{};
  for (int i = -radius; i <= radius; ++i) shifted.at(i + radius) = scratch + i;
  mix_rows(shifted, taps, width, out);
}

void reduce_row(std::span<const float* const> rows, int width, float* scratch, float* out) {
  if (rows.size() == 3) return HWY_DYNAMIC_DISPATCH(reduce_three)({rows[0], rows[1], rows[2]}, width, out);
  mix_rows(rows, kBinomial5, width, scratch);
  reflect_margins(scratch, width, 2);
  HWY_DYNAMIC_DISPATCH(decimate_five)(scratch, divide_up(width, 2), out);
}

void expand_row(const float* above, const float* below, int width, float* out) {
  HWY_DYNAMIC_DISPATCH(expand)(above, below, width, out);
}

void integrate_row(const float* input, float gain, int width, float* state) {
  if (gain == 1) {
    std::copy_n(input, width, state);
  } else {
    HWY_DYNAMIC_DISPATCH(integrate)(input, gain, width, state);
  }
}

}  // namespace vdmcheck
#endif
