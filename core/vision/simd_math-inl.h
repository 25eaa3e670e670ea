// Logarithms and powers for Highway kernels. Included once for each SIMD target.

#if defined(VDMCHECK_VISION_SIMD_MATH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef VDMCHECK_VISION_SIMD_MATH_INL_H
#undef VDMCHECK_VISION_SIMD_MATH_INL_H
#else
#define VDMCHECK_VISION_SIMD_MATH_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A Plane's margins allow for 16 lanes.
using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;

// How far ahead of a row's next sample a kernel asks for memory.
constexpr int kPrefetchSamples = 512;

HWY_INLINE int lanes() {
  return static_cast<int>(hn::Lanes(FloatTag()));
}
HWY_INLINE Floats splat(double value) {
  return hn::Set(FloatTag(), static_cast<float>(value));
}
HWY_INLINE Floats load(const float* from) {
  return hn::LoadU(FloatTag(), from);
}
HWY_INLINE void store(Floats values, float* to) {
  hn::StoreU(values, FloatTag(), to);
}

// Coefficients from the constant term up.
template <class... Rest>
HWY_INLINE Floats polynomial(Floats x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return splat(first);
  } else {
    return hn::MulAdd(polynomial(x, rest...), x, splat(first));
  }
}

// The polynomials below are minimax fits that are exact at the ends of their octave, so that the functions
// have no steps.

// `rough` is within 2e-5: enough for a response, but not for light, whose small differences make a contrast.
enum class Accuracy { rough, full };

// For positive, normal x; within 4e-7, and rounding.
template <Accuracy kAccuracy = Accuracy::full>
HWY_INLINE Floats log2(Floats x) {
  constexpr int32_t kRootHalf = 0x3f3504f3;
  const auto bits = hn::BitCast(IntTag(), x);
  const auto octave = hn::ShiftRight<23>(hn::Sub(bits, hn::Set(IntTag(), kRootHalf)));
  const Floats rest = hn::Sub(hn::BitCast(FloatTag(), hn::Sub(bits, hn::ShiftLeft<23>(octave))), splat(1));
  const Floats quotient =
      kAccuracy == Accuracy::rough
          ? polynomial(rest, 1.442558461, -0.7200348823, 0.4871453115, -0.3977463586, 0.2541872962)
          : polynomial(rest, 1.442700356, -0.7213806632, 0.4804254996, -0.3587693060, 0.2976366363,
                       -0.2744996928, 0.1715625972);
  return hn::MulAdd(quotient, rest, hn::ConvertTo(FloatTag(), octave));
}

template <Accuracy kAccuracy>
HWY_INLINE Floats exp2_near_zero(Floats x) {
  return kAccuracy == Accuracy::rough
             ? polynomial(x, 1, 0.6931185518, 0.2402405651, 0.05595291753, 0.009600487854)
             : polynomial(x, 1, 0.6931469447, 0.2402217475, 0.05550742066, 0.009675758559, 0.001327701186);
}

// For x below 127; relative error 2e-7. A result below 2^-120 may be anything from 0 to that.
template <Accuracy kAccuracy = Accuracy::full>
HWY_INLINE Floats exp2(Floats x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // Highway 1.0 has no name for these.
  const Floats rest{_mm512_reduce_ps(x.raw, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)};
  return Floats{_mm512_maskz_scalef_ps(0xffff, exp2_near_zero<kAccuracy>(rest).raw, hn::Sub(x, rest).raw)};
#else
  // Adding this leaves the nearest integer in the low bits.
  const Floats rounder = splat(3 << 22);
  const Floats bounded = hn::Max(x, splat(-120));
  const Floats octave = hn::Add(bounded, rounder);
  const Floats within = exp2_near_zero<kAccuracy>(hn::Sub(bounded, hn::Sub(octave, rounder)));
  return hn::BitCast(
      FloatTag(), hn::Add(hn::BitCast(IntTag(), within), hn::ShiftLeft<23>(hn::BitCast(IntTag(), octave))));
#endif
}

// For x >= 0, where 0 counts as 2^-127.
HWY_INLINE Floats power(Floats x, Floats exponent) {
  return exp2(hn::Mul(log2(x), exponent));
}

}  // namespace vdmcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
