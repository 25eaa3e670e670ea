#include "artefact/error_sums.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "artefact/error_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::artefact::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Y', Cb and Cr from R', G' and B', by JFIF.
constexpr std::array<std::array<float, 3>, 3> kFromRgb = {
    {{0.299F, 0.587F, 0.114F}, {-0.168736F, -0.331264F, 0.5F}, {0.5F, -0.418688F, -0.081312F}}};

// Rows of floats that begin as zeros. Each has a margin at both ends, and room for a whole number of vectors.
class Rows {
 public:
  Rows(size_t width, size_t count)
      : stride_((width / kMargin + 2) * kMargin), floats_(stride_ * count + kMargin) {}

  float* take() { return &floats_[kMargin + stride_ * taken_++]; }

 private:
  static constexpr size_t kMargin = 16;

  size_t stride_;
  std::vector<float> floats_;
  size_t taken_ = 0;
};

using Floats = hn::CappedTag<float, 16>;

template <class T>
void read_samples(const Frame& frame, int plane, int y, float* HWY_RESTRICT row) {
  const float unit = 1.0F / static_cast<float>(1 << (frame.format().bit_depth - 8));
  const size_t width = frame.plane_size(plane).width;
  if (frame.format().family != ColourFamily::rgb) {
    const Floats d;
    const T* samples = frame.row<T>(plane, y);
    size_t x = 0;
    for (; x + hn::Lanes(d) <= width; x += hn::Lanes(d)) {
      const auto codes =
          hn::PromoteTo(hn::Rebind<int32_t, Floats>(), hn::LoadU(hn::Rebind<T, Floats>(), samples + x));
      hn::StoreU(hn::Set(d, unit) * hn::ConvertTo(d, codes), d, row + x);
    }
    for (; x < width; ++x) row[x] = unit * samples[x];
    return;
  }
  const auto [from_red, from_green, from_blue] = kFromRgb[plane];
  const T* red = frame.row<T>(0, y);
  const T* green = frame.row<T>(1, y);
  const T* blue = frame.row<T>(2, y);
  for (size_t x = 0; x < width; ++x)
    row[x] = unit * (from_red * red[x] + from_green * green[x] + from_blue * blue[x]);
}

void read_row(const Frame& frame, int plane, int y, float* row) {
  y = std::clamp(y, 0, frame.plane_size(plane).height - 1);
  (frame.format().bit_depth > 8 ? read_samples<uint16_t> : read_samples<uint8_t>)(frame, plane, y, row);
}

// In several parts, so that no addition waits for the one before.
double sum_of_row(const float* row, size_t width) {
  std::array<double, 16> parts{};
  for (size_t x = 0; x < width; x += parts.size()) {
    for (size_t i = 0; i < parts.size(); ++i) parts[i] += row[x + i];
  }
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

double sum_of(const float* first, size_t count) {
  return std::accumulate(first, first + count, 0.0);
}

HWY_INLINE void add_to(float* sums, hn::Vec<Floats> terms) {
  hn::StoreU(hn::LoadU(Floats(), sums) + terms, Floats(), sums);
}

// Sums are kept by column.
struct ColumnFit {
  explicit ColumnFit(Rows& rows) : product(rows.take()), square(rows.take()) {}

  HWY_INLINE void add(size_t x, hn::Vec<Floats> fitted, hn::Vec<Floats> gradient) const {
    add_to(product + x, fitted * gradient);
    add_to(square + x, gradient * gradient);
  }
  Fit total(size_t width) const { return {sum_of_row(product, width), sum_of_row(square, width)}; }

  float* product;
  float* square;
};

struct ColumnEdgeFit {
  explicit ColumnEdgeFit(Rows& rows) : rising(rows), falling(rows) {}

  HWY_INLINE void add(size_t x, hn::Vec<Floats> fitted, hn::Vec<Floats> gradient) const {
    rising.add(x, fitted, hn::Max(gradient, hn::Zero(Floats())));
    falling.add(x, fitted, hn::Min(gradient, hn::Zero(Floats())));
  }
  EdgeFit total(size_t width) const { return {rising.total(width), falling.total(width)}; }

  ColumnFit rising;
  ColumnFit falling;
};

// The sums of one row of cells, which go to `cells`. Its borders are sums, not yet means.
PlaneSums sum_band(std::array<const Frame*, 2> now, std::array<const Frame*, 2> earlier, int plane, int band,
                   std::span<Cell> cells) {
  const PixelFormat format = now[0]->format();
  const Size size = now[0]->plane_size(plane);
  const size_t width = size.width;
  const int lines = kCellPixels >> (plane > 0 ? format.chroma_shift_y : 0);
  const size_t columns = kCellPixels >> (plane > 0 ? format.chroma_shift_x : 0);
  const int first = band * lines;
  const int end = std::min(first + lines, size.height);

  Rows rows(width, 19);
  float* above = rows.take();
  float* reference = rows.take();
  float* below = rows.take();
  float* const test = rows.take();
  float* const earlier_reference = rows.take();
  float* const earlier_test = rows.take();
  float* const errors = rows.take();
  float* const squares = rows.take();
  // The first and last columns have no gradient across.
  float* const inner_half = rows.take();
  if (width > 2) std::fill_n(inner_half + 1, width - 2, 0.5F);
  const ColumnEdgeFit across(rows), down(rows);
  const ColumnFit motion(rows);

  PlaneSums sums;
  const Floats d;
  read_row(*now[0], plane, first - 1, reference);
  read_row(*now[0], plane, first, below);
  for (int y = first; y < end; ++y) {
    std::swap(above, reference);
    std::swap(reference, below);
    read_row(*now[0], plane, y + 1, below);
    read_row(*now[1], plane, y, test);
    for (size_t x = 0; x < width; x += hn::Lanes(d)) {
      const auto error = hn::LoadU(d, test + x) - hn::LoadU(d, reference + x);
      add_to(errors + x, error);
      add_to(squares + x, error * error);
      across.add(
          x, error,
          hn::LoadU(d, inner_half + x) * (hn::LoadU(d, reference + x + 1) - hn::LoadU(d, reference + x - 1)));
      down.add(x, error, hn::Set(d, 0.5F) * (hn::LoadU(d, below + x) - hn::LoadU(d, above + x)));
    }
    if (plane > 0) continue;
    const auto row_square = [&] {
      const auto square = [](float one, float other) { return (one - other) * (one - other); };
      return std::inner_product(test, test + width, reference, 0.0, std::plus(), square);
    };
    if (y < kBorderLines) sums.borders[0] += row_square();
    if (y >= size.height - kBorderLines) sums.borders[1] += row_square();
    if (earlier[0] == nullptr) continue;
    read_row(*earlier[0], plane, y, earlier_reference);
    read_row(*earlier[1], plane, y, earlier_test);
    for (size_t x = 0; x < width; x += hn::Lanes(d)) {
      motion.add(x, hn::LoadU(d, test + x) - hn::LoadU(d, earlier_test + x),
                 hn::LoadU(d, reference + x) - hn::LoadU(d, earlier_reference + x));
    }
  }

  for (size_t i = 0; i < cells.size(); ++i) {
    const size_t count = std::min(columns, width - i * columns);
    cells[i] = {static_cast<float>(sum_of(errors + i * columns, count)),
                static_cast<float>(sum_of(squares + i * columns, count)),
                static_cast<float>(count * (end - first))};
  }
  const size_t edge = std::min<size_t>(kBorderLines, width);
  sums.borders[2] = sum_of(squares, edge);
  sums.borders[3] = sum_of(squares + width - edge, edge);
  sums.across = across.total(width);
  sums.down = down.total(width);
  if (plane == 0) sums.motion = motion.total(width);
  return sums;
}

}  // namespace vdmcheck::artefact::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck::artefact {
namespace {

HWY_EXPORT(sum_band);

using Pair = std::array<const Frame*, 2>;

PlaneSums sum_plane(Pair now, Pair earlier, int plane) {
  const Size picture = now[0]->size();
  const Size grid = divide_up(picture, kCellPixels);
  PlaneSums whole{.cells = std::vector<Cell>(grid.area())};
  std::vector<PlaneSums> bands(grid.height);
  tbb::parallel_for(0, grid.height, [&](int band) {
    const std::span<Cell> cells = std::span(whole.cells).subspan(size_t{1} * band * grid.width, grid.width);
    bands[band] = HWY_DYNAMIC_DISPATCH(sum_band)(now, earlier, plane, band, cells);
  });
  for (const PlaneSums& band : bands) {
    whole.across = whole.across + band.across;
    whole.down = whole.down + band.down;
    whole.motion = whole.motion + band.motion;
    for (size_t side = 0; side < whole.borders.size(); ++side)
      whole.borders[side] +=
          band.borders[side] / (kBorderLines * (side < 2 ? picture.width : picture.height));
  }
  return whole;
}

}  // namespace

std::vector<PlaneSums> ErrorSummer::push(const Frame& reference, const Frame& test) {
  const Pair now = {&reference, &test};
  const Pair earlier = earlier_[0].size() == reference.size() ? Pair{&earlier_[0], &earlier_[1]} : Pair{};
  std::vector<PlaneSums> planes(reference.format().plane_count());
  for (int plane = 0; plane < std::ssize(planes); ++plane) planes[plane] = sum_plane(now, earlier, plane);
  for (size_t side = 0; side < now.size(); ++side) {
    earlier_[side].reshape(reference.size(), reference.format());
    std::ranges::copy(now[side]->bytes(), earlier_[side].bytes().begin());
  }
  return planes;
}

}  // namespace vdmcheck::artefact
#endif
