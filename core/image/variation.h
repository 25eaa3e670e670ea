#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "image/plane.h"

// A mirrored and shifted picture has the same content, but an encoder makes all its decisions anew.
namespace vdmcheck {

constexpr int kMostReplicates = 64;

// The shifts are in steps of one chroma sample, from -4 to 3. What enters at an edge is its reflection.
struct Variation {
  bool is_mirrored = false;  // left to right
  int right = 0;
  int down = 0;

  bool operator==(const Variation&) const = default;
};

// Replicate 0 is the picture itself, and no two have the same shift. Baselines depend on this order.
Variation variation_of(int replicate);

// Where the samples of one component lie among the bytes of a picture.
struct SampleGrid {
  Size size;
  size_t offset = 0;
  size_t row_bytes = 0;
  size_t sample_bytes = 1;
  size_t pitch = 1;  // from a sample to the next in its row
  Size step{1, 1};   // the samples in one step of a shift

  // Of pixels that are moved whole, and have no padding.
  static SampleGrid of_pixels(Size size, size_t pixel_bytes);
};

// Both spans hold the grid. A shift by an even number of rows keeps each row in its field.
void vary_samples(const SampleGrid& grid, Variation variation, std::span<const uint8_t> from,
                  std::span<uint8_t> to);

}  // namespace vdmcheck
