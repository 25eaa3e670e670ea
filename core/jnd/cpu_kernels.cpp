#include "jnd/cpu_kernels.h"

#include <hwy/cache_control.h>

#include "vision/cpu_filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "jnd/cpu_kernels.cpp"
#include <hwy/foreach_target.h>

#include "vision/simd_halve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::jnd::HWY_NAMESPACE {

using namespace vdmcheck::HWY_NAMESPACE;

void encode(RgbRows light, const Encoding& constants, int width, std::array<float*, 3> out,
            Upcoming upcoming) {
  const auto narrow = [](const auto& values) {
    std::array<float, 3> floats{};
    std::copy(values.begin(), values.end(), floats.begin());
    return floats;
  };
  const auto y = narrow(constants.luminance);
  const auto d = narrow(constants.denominator);
  const auto u = narrow(constants.u);
  const auto v = narrow(constants.v);
  const bool is_linear = constants.compression == 1;
  const Floats compression = splat(constants.compression);
  const Floats chroma_dark = splat(constants.chroma_dark_nits);
  for (int x = 0; x < width; x += lanes()) {
    for (const float* row : upcoming) hwy::Prefetch(row + x);
    const Floats green = load(light[1] + x);
    const Floats red = hn::Sub(load(light[0] + x), green);
    const Floats blue = hn::Sub(load(light[2] + x), green);
    const Floats luminance = hn::MulAdd(red, splat(y[0]), hn::MulAdd(blue, splat(y[2]), green));
    const Floats denominator = hn::MulAdd(
        red, splat(d[0]), hn::MulAdd(blue, splat(d[2]), hn::Mul(green, splat(d[0] + d[1] + d[2]))));
    const Floats scale = hn::Div(
        luminance, hn::Mul(hn::Sqrt(hn::Mul(luminance, hn::Add(luminance, chroma_dark))), denominator));
    store(is_linear ? luminance : power(luminance, compression), out[0] + x);
    store(hn::Mul(hn::MulAdd(red, splat(u[0]), hn::Mul(blue, splat(u[1]))), scale), out[1] + x);
    store(hn::Mul(hn::MulAdd(red, splat(v[0]), hn::Mul(blue, splat(v[1]))), scale), out[2] + x);
  }
}

void settle_luminance(RgbRows light, const Encoding& constants, double gain, int width, float* state) {
  const Floats of_red = splat(constants.luminance[0]);
  const Floats of_blue = splat(constants.luminance[2]);
  for (int x = 0; x < width; x += lanes()) {
    hwy::Prefetch(state + x + kPrefetchSamples);
    const Floats green = load(light[1] + x);
    const Floats luminance = hn::MulAdd(hn::Sub(load(light[0] + x), green), of_red,
                                        hn::MulAdd(hn::Sub(load(light[2] + x), green), of_blue, green));
    const Floats before = load(state + x);
    store(gain == 1 ? luminance : hn::MulAdd(hn::Sub(luminance, before), splat(gain), before), state + x);
  }
}

void time_filter(const float* input, TimeFilter filter, int width, float* state, float* out) {
  const Floats gain = splat(filter.gain);
  const Floats gain_when_read = splat(filter.gain * filter.share);
  for (int x = 0; x < width; x += lanes()) {
    const Floats now = load(input + x);
    const Floats before = load(state + x);
    const Floats step = hn::Sub(now, before);
    const Floats reading = hn::MulAdd(step, gain_when_read, before);
    store(filter.gain == 1 ? now : hn::MulAdd(step, gain, before), state + x);
    store(filter.is_high_pass ? hn::Sub(now, reading) : reading, out + x);
  }
}

void luma_contrast(ThreeRows luma, const Band& band, int width, float* horizontal, float* vertical) {
  const Floats twice_weight = splat(2 * band.weights[0]);
  const Floats dark = splat(8 * band.dark);
  for (int x = 0; x < width; x += lanes()) {
    const Floats centre = load(luma[1] + x);
    const Floats across = hn::Add(load(luma[0] + x), load(luma[2] + x));
    const Floats along = hn::Add(load(luma[1] + x - 1), load(luma[1] + x + 1));
    const Floats scale =
        hn::Div(twice_weight, hn::Add(hn::MulAdd(centre, splat(4), dark), hn::Add(across, along)));
    store(hn::Mul(hn::NegMulAdd(centre, splat(2), across), scale), horizontal + x);
    store(hn::Mul(hn::NegMulAdd(centre, splat(2), along), scale), vertical + x);
  }
}

HWY_INLINE Floats sums_along(const float* centre) {
  return binomial_sum(load(centre - 1), load(centre), load(centre + 1));
}

void chroma_contrast(ThreeRows chroma, double weight, int width, float* scratch, float* out) {
  for (int x = 0; x < width; x += lanes()) {
    store(binomial_sum(load(chroma[0] + x), load(chroma[1] + x), load(chroma[2] + x)), scratch + x);
  }
  reflect_margins(scratch, width, 1);
  const Floats scale = splat(weight / 4);
  for (int x = 0; x < width; x += lanes()) {
    store(hn::Mul(hn::NegMulAdd(load(chroma[1] + x), splat(16), sums_along(scratch + x)), scale), out + x);
  }
}

void ratio(const float* a, const float* b, const Band& band, int width, float* out) {
  const Floats weight = splat(band.weights[0]);
  const Floats dark = splat(2 * band.dark);
  for (int x = 0; x < width; x += lanes()) {
    const Floats difference = hn::Mul(hn::Sub(load(a + x), load(b + x)), weight);
    store(hn::Div(difference, hn::Add(hn::Add(load(a + x), load(b + x)), dark)), out + x);
  }
}

void activity(const float* first, const float* second, int width, float* out) {
  for (int x = 0; x < width; x += lanes()) {
    store(hn::Mul(hn::Add(hn::Abs(load(first + x)), hn::Abs(load(second + x))), splat(0.5)), out + x);
  }
}

void response(const Transducer& transducer, const float* mask, int width, float* first, float* second,
              Upcoming upcoming) {
  const Floats rise = splat(transducer.exponent - 1);
  const Floats fall = splat((transducer.exponent - transducer.slope) / 2);
  const Floats self = splat(transducer.self);
  for (int x = 0; x < width; x += lanes()) {
    for (const float* row : upcoming) hwy::Prefetch(row + x);
    const Floats masking = hn::MulAdd(load(mask + x), load(mask + x), splat(1));
#pragma GCC unroll 2
    for (float* row : {first, second}) {
      const Floats contrast = load(row + x);
      const Floats own = hn::Mul(contrast, self);
      const Floats excitation =
          hn::Mul(log2<Accuracy::rough>(hn::Max(hn::Abs(contrast), splat(kLeastContrast))), rise);
      const Floats gain = exp2<Accuracy::rough>(
          hn::NegMulAdd(log2<Accuracy::rough>(hn::MulAdd(own, own, masking)), fall, excitation));
      store(hn::Mul(contrast, gain), row + x);
    }
  }
}

// The sum and the difference of the two half-wave rectified parts are the change in magnitude and in value.
void difference(ThreeRows reference, ThreeRows test, const Plan& plan, double share, int width,
                float* energy) {
  const auto value_down = [&](int x) HWY_ATTR {
    const auto change = [&](int i) HWY_ATTR { return hn::Sub(load(test[i] + x), load(reference[i] + x)); };
    return binomial_sum(change(0), change(1), change(2));
  };
  const auto magnitude_down = [&](int x) HWY_ATTR {
    const auto change = [&](int i) HWY_ATTR {
      return hn::Sub(hn::Abs(load(test[i] + x)), hn::Abs(load(reference[i] + x)));
    };
    return binomial_sum(change(0), change(1), change(2));
  };
  const double scale = share / (16 * 16);  // the square of the binomial sums' gain
  const Floats sign_weight = splat(scale * plan.sign_weight);
  const Floats gain_weight = splat(scale);
  const Floats loss_weight = splat(scale * plan.loss_weight);
  Floats value_carry = splat(0);
  Floats magnitude_carry = splat(0);
  for (int x = 0; 2 * x < width; x += lanes()) {
    const int second = 2 * x + lanes();
    const Floats value = halve(value_down(2 * x), value_down(second), x, width, value_carry);
    const Floats magnitude = halve(magnitude_down(2 * x), magnitude_down(second), x, width, magnitude_carry);
    const Floats weighted =
        hn::Mul(magnitude, hn::IfThenElse(hn::Lt(magnitude, splat(0)), loss_weight, gain_weight));
    store(hn::MulAdd(hn::Mul(value, sign_weight), value, hn::MulAdd(weighted, magnitude, load(energy + x))),
          energy + x);
  }
}

}  // namespace vdmcheck::jnd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck::jnd {

HWY_EXPORT(encode);
HWY_EXPORT(settle_luminance);
HWY_EXPORT(time_filter);
HWY_EXPORT(luma_contrast);
HWY_EXPORT(chroma_contrast);
HWY_EXPORT(ratio);
HWY_EXPORT(activity);
HWY_EXPORT(response);
HWY_EXPORT(difference);

void encode_row(const RgbRows& light, const Encoding& encoding, int width, const std::array<float*, 3>& out,
                const Upcoming& upcoming) {
  HWY_DYNAMIC_DISPATCH(encode)(light, encoding, width, out, upcoming);
}

void luminance_row(const RgbRows& light, const Encoding& encoding, double gain, int width, float* state) {
  HWY_DYNAMIC_DISPATCH(settle_luminance)(light, encoding, gain, width, state);
  reflect_margins(state, width, 1);
}

void time_filter_row(const float* input, const TimeFilter& filter, int width, float* state, float* out) {
  HWY_DYNAMIC_DISPATCH(time_filter)(input, filter, width, state, out);
}

void luma_contrast_row(const ThreeRows& luma, const Band& band, int width, float* horizontal,
                       float* vertical) {
  HWY_DYNAMIC_DISPATCH(luma_contrast)(luma, band, width, horizontal, vertical);
}

void chroma_contrast_row(const ThreeRows& chroma, double weight, int width, float* scratch, float* out) {
  HWY_DYNAMIC_DISPATCH(chroma_contrast)(chroma, weight, width, scratch, out);
}

void ratio_row(const float* a, const float* b, const Band& band, int width, float* out) {
  HWY_DYNAMIC_DISPATCH(ratio)(a, b, band, width, out);
}

void activity_row(const float* first, const float* second, int width, float* out) {
  HWY_DYNAMIC_DISPATCH(activity)(first, second, width, out);
}

void response_row(const Transducer& transducer, const float* mask, int width, float* first, float* second,
                  const Upcoming& upcoming) {
  HWY_DYNAMIC_DISPATCH(response)(transducer, mask, width, first, second, upcoming);
}

void difference_row(const ThreeRows& reference, const ThreeRows& test, const Plan& plan, double share,
                    int width, float* energy) {
  HWY_DYNAMIC_DISPATCH(difference)(reference, test, plan, share, width, energy);
}

}  // namespace vdmcheck::jnd
#endif
