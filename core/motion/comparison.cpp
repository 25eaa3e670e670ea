#include "motion/comparison.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/comparison.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::motion::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// No wider than the smallest block.
using Floats = hn::CappedTag<float, 8>;

// A block's residual at a vector, in 8-bit code units.
template <class T>
class Residual {
 public:
  HWY_INLINE Residual(const Step& step, Area area, Vector vector)
      : now_(step.matcher.current().row<T>(area.y) + area.x),
        before_(step.matcher.earlier().row<T>(area.y + vector.dy) + area.x + vector.dx),
        stride_(step.matcher.current().stride<T>()),
        unit_(step.unit) {}

  HWY_INLINE hn::Vec<Floats> operator()(int x, int y) const {
    const hn::Rebind<T, Floats> codes;
    const hn::Rebind<int32_t, Floats> wide;
    const ptrdiff_t at = y * stride_ + x;
    const auto change = hn::Sub(hn::PromoteTo(wide, hn::LoadU(codes, now_ + at)),
                                hn::PromoteTo(wide, hn::LoadU(codes, before_ + at)));
    return hn::Mul(hn::ConvertTo(Floats(), change), hn::Set(Floats(), unit_));
  }

 private:
  const T* now_;
  const T* before_;
  ptrdiff_t stride_;
  float unit_;
};

template <class Values>
HWY_INLINE float sum_of_magnitudes(Size size, const Values& values) {
  const Floats d;
  auto total = hn::Zero(d);
  for (int x = 0; x < size.width; x += static_cast<int>(hn::Lanes(d))) {
    auto sum = hn::Zero(d);
    for (int y = 0; y < size.height; ++y) sum = hn::Add(sum, hn::Abs(values(x, y)));
    total = hn::Add(total, hn::IfThenElseZero(hn::FirstN(d, size.width - x), sum));
  }
  return hn::GetLane(hn::SumOfLanes(d, total));
}

template <class R, class T>
Comparison sum_blocks(const Step& reference, const Step& test, int row) {
  const Field& field = reference.matcher.field();
  const int columns = field.blocks().width;
  Comparison sums;
  for (int column = 0; column < columns; ++column) {
    const Area area = field.area(column, row);
    const Match& truth = field.matches[row * columns + column];
    const Match& found = test.matcher.field().matches[row * columns + column];
    const float best_fit = static_cast<float>(truth.sad_after) * reference.unit;
    sums.reference_residual += best_fit;
    sums.test_residual += static_cast<float>(found.sad_after) * test.unit;

    const float same_fit = best_fit + kSameFitCodes * static_cast<float>(area.size.area());
    if (found.vector == truth.vector ||
        sum_of_magnitudes(area.size, Residual<R>(reference, area, found.vector)) <= same_fit)
      ++sums.agreement;

    // The change of the error is the difference of the two clips' residuals.
    const Residual<R> of_reference(reference, area, truth.vector);
    const Residual<T> of_test(test, area, truth.vector);
    sums.flicker += sum_of_magnitudes(
        area.size, [&](int x, int y) HWY_ATTR { return hn::Sub(of_test(x, y), of_reference(x, y)); });
  }
  return sums;
}

// Sums over a row of blocks, not yet means.
Comparison sum_row(const Step& reference, const Step& test, int row) {
  const bool deep_test = test.matcher.current().is_deep();
  if (reference.matcher.current().is_deep())
    return (deep_test ? sum_blocks<uint16_t, uint16_t> : sum_blocks<uint16_t, uint8_t>)(reference, test, row);
  return (deep_test ? sum_blocks<uint8_t, uint16_t> : sum_blocks<uint8_t, uint8_t>)(reference, test, row);
}

}  // namespace vdmcheck::motion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck::motion {

HWY_EXPORT(sum_row);

namespace {

// A cut's residual is above both a floor and a multiple of the median of the steps around it.
constexpr double kCutFloorCodes = 6;
constexpr double kCutRatio = 3;
constexpr size_t kCutReach = 4;

bool is_cut(std::span<const Comparison> steps, size_t at) {
  std::vector<double> around;
  for (size_t i = at - std::min(at, kCutReach); i < std::min(steps.size(), at + kCutReach + 1); ++i) {
    if (i != at) around.push_back(steps[i].reference_residual);
  }
  if (around.empty()) return false;
  std::ranges::sort(around);
  return steps[at].reference_residual > std::max(kCutFloorCodes, kCutRatio * around[around.size() / 2]);
}

}  // namespace

float eight_bit_unit(const Signal& signal) {
  // ITU-T H.273, clause 8.3: limited range scales by a power of two, and full range by its peak.
  const PixelFormat format = signal.format;
  return signal.colour.range == Range::full ? 255 / static_cast<float>(format.max_code())
                                            : 1 / static_cast<float>(1 << (format.bit_depth - 8));
}

Comparison compare(const Step& reference, const Step& test) {
  const Field& field = reference.matcher.field();
  std::vector<Comparison> rows(field.blocks().height);
  tbb::parallel_for(0, field.blocks().height,
                    [&](int row) { rows[row] = HWY_DYNAMIC_DISPATCH(sum_row)(reference, test, row); });
  const auto mean = [&rows](double Comparison::*figure, int64_t count) {
    double sum = 0;
    for (const Comparison& row : rows) sum += row.*figure;
    return sum / static_cast<double>(count);
  };
  const int64_t samples = field.frame.area();
  return {mean(&Comparison::reference_residual, samples), mean(&Comparison::test_residual, samples),
          mean(&Comparison::agreement, field.blocks().area()), mean(&Comparison::flicker, samples)};
}

std::vector<bool> find_cuts(std::span<const Comparison> steps) {
  std::vector<bool> cuts(steps.size());
  for (size_t i = 0; i < steps.size(); ++i) cuts[i] = is_cut(steps, i);
  return cuts;
}

}  // namespace vdmcheck::motion
#endif
