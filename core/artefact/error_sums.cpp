#include "artefact/error_sums.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>

namespace vdmcheck::artefact {
namespace {

using Row = std::vector<float>;
using Pair = std::array<const Frame*, 2>;

// Y', Cb and Cr from R', G' and B', by JFIF.
constexpr std::array<std::array<float, 3>, 3> kFromRgb = {
    {{0.299F, 0.587F, 0.114F}, {-0.168736F, -0.331264F, 0.5F}, {0.5F, -0.418688F, -0.081312F}}};

template <class T>
void read_samples(const Frame& frame, int plane, int y, Row& row) {
  const float unit = 1.0F / static_cast<float>(1 << (frame.format().bit_depth - 8));
  if (frame.format().family != ColourFamily::rgb) {
    const T* samples = frame.row<T>(plane, y);
    for (size_t x = 0; x < row.size(); ++x) row[x] = unit * samples[x];
    return;
  }
  const auto [from_red, from_green, from_blue] = kFromRgb[plane];
  const T* red = frame.row<T>(0, y);
  const T* green = frame.row<T>(1, y);
  const T* blue = frame.row<T>(2, y);
  for (size_t x = 0; x < row.size(); ++x)
    row[x] = unit * (from_red * red[x] + from_green * green[x] + from_blue * blue[x]);
}

void read_row(const Frame& frame, int plane, int y, Row& row) {
  y = std::clamp(y, 0, frame.plane_size(plane).height - 1);
  (frame.format().bit_depth > 8 ? read_samples<uint16_t> : read_samples<uint8_t>)(frame, plane, y, row);
}

double sum_of(const Row& row, size_t first, size_t count) {
  const auto begin = row.begin() + static_cast<ptrdiff_t>(first);
  return std::accumulate(begin, begin + static_cast<ptrdiff_t>(count), 0.0);
}

// Sums are kept by column, which the compiler can vectorise.
struct ColumnFit {
  explicit ColumnFit(size_t width) : product(width), square(width) {}

  void add(const float* fitted, const float* high, const float* low, size_t count, float scale) {
    for (size_t x = 0; x < count; ++x) product[x] += fitted[x] * scale * (high[x] - low[x]);
    for (size_t x = 0; x < count; ++x) square[x] += scale * scale * (high[x] - low[x]) * (high[x] - low[x]);
  }
  Fit total() const { return {sum_of(product, 0, product.size()), sum_of(square, 0, square.size())}; }

  Row product;
  Row square;
};

// The sums of one row of cells, which go to `cells`. Its borders are sums, not yet means.
PlaneSums sum_band(Pair now, Pair earlier, int plane, int band, std::span<Cell> cells) {
  const PixelFormat format = now[0]->format();
  const Size size = now[0]->plane_size(plane);
  const size_t width = size.width;
  const int lines = kCellPixels >> (plane > 0 ? format.chroma_shift_y : 0);
  const size_t columns = kCellPixels >> (plane > 0 ? format.chroma_shift_x : 0);
  const int first = band * lines;
  const int end = std::min(first + lines, size.height);

  PlaneSums sums;
  Row above(width), reference(width), below(width), test(width), error(width), errors(width), squares(width);
  ColumnFit across(width), down(width), motion(width);
  read_row(*now[0], plane, first - 1, reference);
  read_row(*now[0], plane, first, below);
  for (int y = first; y < end; ++y) {
    above.swap(reference);
    reference.swap(below);
    read_row(*now[0], plane, y + 1, below);
    read_row(*now[1], plane, y, test);
    for (size_t x = 0; x < width; ++x) error[x] = test[x] - reference[x];
    for (size_t x = 0; x < width; ++x) errors[x] += error[x];
    for (size_t x = 0; x < width; ++x) squares[x] += error[x] * error[x];
    if (width > 2) across.add(&error[1], &reference[2], reference.data(), width - 2, 0.5F);
    down.add(error.data(), below.data(), above.data(), width, 0.5F);
    if (plane > 0) continue;
    const auto row_square = [&error] {
      return std::inner_product(error.begin(), error.end(), error.begin(), 0.0);
    };
    if (y < kBorderLines) sums.borders[0] += row_square();
    if (y >= size.height - kBorderLines) sums.borders[1] += row_square();
    if (earlier[0] == nullptr) continue;
    read_row(*earlier[1], plane, y, error);
    for (size_t x = 0; x < width; ++x) test[x] -= error[x];
    read_row(*earlier[0], plane, y, error);
    motion.add(test.data(), reference.data(), error.data(), width, 1);
  }

  for (size_t i = 0; i < cells.size(); ++i) {
    const size_t count = std::min(columns, width - i * columns);
    cells[i] = {static_cast<float>(sum_of(errors, i * columns, count)),
                static_cast<float>(sum_of(squares, i * columns, count)),
                static_cast<float>(count * (end - first))};
  }
  const size_t edge = std::min<size_t>(kBorderLines, width);
  sums.borders[2] = sum_of(squares, 0, edge);
  sums.borders[3] = sum_of(squares, width - edge, edge);
  sums.across = across.total();
  sums.down = down.total();
  sums.motion = motion.total();
  return sums;
}

PlaneSums sum_plane(Pair now, Pair earlier, int plane) {
  const Size picture = now[0]->size();
  const Size grid = divide_up(picture, kCellPixels);
  PlaneSums whole{.cells = std::vector<Cell>(grid.area())};
  std::vector<PlaneSums> bands(grid.height);
  tbb::parallel_for(0, grid.height, [&](int band) {
    const std::span<Cell> cells = std::span(whole.cells).subspan(size_t{1} * band * grid.width, grid.width);
    bands[band] = sum_band(now, earlier, plane, band, cells);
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
