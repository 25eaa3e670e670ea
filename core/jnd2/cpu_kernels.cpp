#include "jnd2/cpu_kernels.h"

#include <hwy/cache_control.h>

#include "vision/cpu_filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "jnd2/cpu_kernels.cpp"
#include <hwy/foreach_target.h>

#include "vision/simd_halve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::jnd2::HWY_NAMESPACE {

using namespace vdmcheck::HWY_NAMESPACE;

// One side's two contrasts.
struct Contrasts {
  Floats first;
  Floats second;
};

// One energy down a group. The sum of its running sums weighs its rows by 3, 2, 1 and 0, as the row that it
// finishes does, and the row that it begins has the rest of 4.
struct GroupSum {
  HWY_INLINE void add(int row, Floats first, Floats second) {
    if (row > 0) falling = hn::Add(falling, running);
    running = hn::MulAdd(first, first, hn::MulAdd(second, second, running));
  }

  HWY_INLINE void pool(float* begun, float* finished) const {
    store(hn::Add(load(begun), falling), finished);
    store(hn::MulSub(running, splat(4), falling), begun);
  }

  Floats running;
  Floats falling;
};

HWY_INLINE Floats added(Floats reference, Floats test) {
  return hn::Max(hn::Sub(hn::Abs(test), hn::Abs(reference)), splat(0));
}

// Whether added contrast has a weight of its own, which takes time.
enum class Added { as_any_error, weighted };

// `contrasts_of(row, side)` is called in order.
template <Added kAdded, class ContrastsOf>
HWY_INLINE void pool_group(const ContrastsOf& contrasts_of, Floats more_for_added, const Pooling& pooling,
                           int x) {
  GroupSum of_reference{splat(0), splat(0)};
  GroupSum of_test = of_reference;
  GroupSum of_error = of_reference;
#pragma GCC unroll 4
  for (int row = 0; row < kGroupRows; ++row) {
    const Contrasts reference = contrasts_of(row, 0);
    const Contrasts test = contrasts_of(row, 1);
    of_reference.add(row, reference.first, reference.second);
    of_test.add(row, test.first, test.second);
    of_error.add(row, hn::Sub(test.first, reference.first), hn::Sub(test.second, reference.second));
    if constexpr (kAdded == Added::weighted) {
      const Floats first = added(reference.first, test.first);
      const Floats second = added(reference.second, test.second);
      of_error.running =
          hn::MulAdd(hn::MulAdd(first, first, hn::Mul(second, second)), more_for_added, of_error.running);
    }
  }
  of_reference.pool(pooling.begun[kReference] + x, pooling.finished[kReference] + x);
  of_test.pool(pooling.begun[kTest] + x, pooling.finished[kTest] + x);
  of_error.pool(pooling.begun[kError] + x, pooling.finished[kError] + x);
}

// A row, smoothed along and differenced along.
HWY_INLINE Contrasts along(const float* centre) {
  const Floats here = load(centre);
  const Floats beside = hn::Add(load(centre - 1), load(centre + 1));
  return {hn::MulAdd(here, splat(1 / kElongation - 2), beside), hn::NegMulAdd(here, splat(2), beside)};
}

// The contrasts lack a factor of kElongation / 4.
template <Added kAdded>
HWY_INLINE void pool_lines_as(const RowsAboutGroup& luma, Floats more_for_added, int width,
                              const Pooling& pooling) {
  for (int x = 0; x < width; x += lanes()) {
    std::array<Contrasts, kSides> above = {along(luma[0][0] + x), along(luma[1][0] + x)};
    std::array<Contrasts, kSides> here = {along(luma[0][1] + x), along(luma[1][1] + x)};
    const auto contrasts_of = [&](int row, int side) HWY_ATTR {
      const Contrasts below = along(luma[side][row + 2] + x);
      const Contrasts both = {
          hn::NegMulAdd(here[side].first, splat(2), hn::Add(above[side].first, below.first)),
          hn::MulAdd(here[side].second, splat(1 / kElongation - 2),
                     hn::Add(above[side].second, below.second))};
      above[side] = here[side];
      here[side] = below;
      return both;
    };
    pool_group<kAdded>(contrasts_of, more_for_added, pooling, x);
  }
}

void lines(RowsAboutGroup luma, double added_weight, int width, Pooling pooling) {
  if (added_weight == 1) {
    pool_lines_as<Added::as_any_error>(luma, splat(0), width, pooling);
  } else {
    pool_lines_as<Added::weighted>(luma, splat(added_weight - 1), width, pooling);
  }
}

void given(GroupContrasts contrasts, int width, Pooling pooling) {
  for (int x = 0; x < width; x += lanes()) {
    const auto contrasts_of = [&](int row, int side) HWY_ATTR {
      return Contrasts{load(contrasts[row][2 * side] + x), load(contrasts[row][2 * side + 1] + x)};
    };
    pool_group<Added::as_any_error>(contrasts_of, splat(0), pooling, x);
  }
}

// The row has three samples mirrored past its end, and so halve() need not know where that is.
void quarter(const float* row, int out_width, float* out) {
  constexpr int kEndless = 1 << 30;
  Floats first_carry = splat(0);
  Floats second_carry = splat(0);
  for (int x = 0; x < out_width; x += lanes()) {
    const float* from = row + 4 * x;
    const Floats left = halve(load(from), load(from + lanes()), 2 * x, kEndless, first_carry);
    const Floats right =
        halve(load(from + 2 * lanes()), load(from + 3 * lanes()), 2 * x + lanes(), kEndless, first_carry);
    store(halve(left, right, x, kEndless, second_carry), out + x);
  }
}

void weigh(double weight, const Band& band, const float* luminance, int width, EnergyRows rows) {
  const Floats dark = splat(band.dark);
  const Floats root_dark = splat(band.root_dark);
  for (int x = 0; x < width; x += lanes()) {
    Floats gain = splat(weight);
    if (luminance != nullptr) {
      const Floats nits = load(luminance + x);
      gain = hn::Div(gain, hn::MulAdd(hn::Sqrt(nits), root_dark, hn::Add(nits, dark)));
    }
    for (float* row : rows) store(hn::Mul(load(row + x), hn::Mul(gain, gain)), row + x);
  }
}

void response(std::array<const float*, 3> energies, const float* mask, const Band& band, const Plan& plan,
              double share, int width, float* out) {
  const Transducer& transducer = band.transducer;
  const Floats rise = splat(transducer.exponent - 1);
  const Floats fall = splat(transducer.exponent - transducer.slope);
  const Floats self = splat(transducer.self * transducer.self);
  const Floats pool = splat(transducer.pool / share);
  const Floats more_for_lost = splat((plan.loss_weight - 1) / 2);
  const Floats more_of_reference = splat(plan.reference_share - 1);
  const Floats mask_gain = splat(band.maskers.empty() ? 0 : band.maskers.front().gain);
  for (int x = 0; x < width; x += lanes()) {
    const Floats reference = load(energies[kReference] + x);
    const Floats test = load(energies[kTest] + x);
    const Floats both = hn::Add(hn::Add(reference, test), splat(kLeastEnergy));
    const Floats lost = hn::Min(hn::Sub(test, reference), splat(0));
    const Floats error =
        hn::MulAdd(hn::Div(lost, both), hn::Mul(lost, more_for_lost), load(energies[kError] + x));
    const Floats inhibition = hn::MulAdd(hn::MulAdd(reference, more_of_reference, both), self,
                                         hn::MulAdd(load(mask + x), mask_gain, splat(1)));
    const Floats gain = exp2<Accuracy::rough>(
        hn::NegMulAdd(log2<Accuracy::rough>(inhibition), fall, hn::Mul(log2<Accuracy::rough>(both), rise)));
    const Floats crowding = hn::MulAdd(hn::Sqrt(reference), pool, splat(1 / share));
    store(hn::MulAdd(error, hn::Div(gain, crowding), load(out + x)), out + x);
  }
}

}  // namespace vdmcheck::jnd2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck::jnd2 {

HWY_EXPORT(lines);
HWY_EXPORT(given);
HWY_EXPORT(quarter);
HWY_EXPORT(weigh);
HWY_EXPORT(response);

void pool_lines(const RowsAboutGroup& luma, const Band& band, int width, const Pooling& pooling) {
  HWY_DYNAMIC_DISPATCH(lines)(luma, band.added_weight, width, pooling);
}

void pool_contrasts(const GroupContrasts& contrasts, int width, const Pooling& pooling) {
  HWY_DYNAMIC_DISPATCH(given)(contrasts, width, pooling);
}

void pool_along(const EnergyRows& finished, int width, const Band& band, const float* luminance,
                const EnergyRows& out) {
  const int out_width = divide_up(width, 4);
  for (const Energy energy : {kReference, kTest, kError}) {
    reflect_margins(finished[energy], width, 3);
    HWY_DYNAMIC_DISPATCH(quarter)(finished[energy], out_width, out[energy]);
  }
  // The sums down and along have a gain of 16 each.
  double weight = 1.0 / 16;
  if (luminance != nullptr)
    weight *= band.weights[0] * (band.kind == BandKind::luma_temporal ? 1 : kElongation / 4);
  HWY_DYNAMIC_DISPATCH(weigh)(weight, band, luminance, out_width, out);
}

void response_row(const std::array<const float*, 3>& energies, const float* mask, const Band& band,
                  const Plan& plan, double share, int width, float* out) {
  HWY_DYNAMIC_DISPATCH(response)(energies, mask, band, plan, share, width, out);
}

}  // namespace vdmcheck::jnd2
#endif
