#include "image/variation.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace vdmcheck {
namespace {

// About the first and last samples, which are not repeated.
int reflected(int index, int count) {
  if (count == 1) return 0;
  const int period = 2 * (count - 1);
  index = std::abs(index) % period;
  return std::min(index, period - index);
}

}  // namespace

Variation variation_of(int replicate) {
  // The first 16 lie on the 16 different grids of blocks of four steps.
  const int column = replicate % 4;
  const int row = replicate / 4;
  const int right = column - 4 * ((row + replicate / 16) % 2);
  const int down = (3 * column + row) % 4 - 4 * ((column + replicate / 32) % 2);
  return {(column + row) % 2 == 1, right, down};
}

SampleGrid SampleGrid::of_pixels(Size size, size_t pixel_bytes) {
  return {size, 0, pixel_bytes * size.width, pixel_bytes, pixel_bytes};
}

void vary_samples(const SampleGrid& grid, Variation variation, std::span<const uint8_t> from,
                  std::span<uint8_t> to) {
  const auto [width, height] = grid.size;
  std::vector<size_t> columns(width);
  for (int x = 0; x < width; ++x) {
    const int column = reflected(x - variation.right * grid.step.width, width);
    columns[x] = grid.pitch * (variation.is_mirrored ? width - 1 - column : column);
  }
  for (int y = 0; y < height; ++y) {
    const int row = reflected(y - variation.down * grid.step.height, height);
    for (size_t byte = 0; byte < grid.sample_bytes; ++byte) {
      const uint8_t* const source = &from[grid.offset + grid.row_bytes * row + byte];
      uint8_t* const target = &to[grid.offset + grid.row_bytes * y + byte];
      for (int x = 0; x < width; ++x) target[grid.pitch * x] = source[columns[x]];
    }
  }
}

}  // namespace vdmcheck
