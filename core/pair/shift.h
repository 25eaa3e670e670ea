#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "image/frame.h"

namespace vdmcheck {

// Test frames look like the reference frames that lie `frames` after their partners.
struct Shift {
  int frames = 0;
  int test_frame = 0;       // the first that shows it
  int reference_frame = 0;  // which that looks like
};

// "the test clip looks shifted by 2 frames: ...".
std::string describe(Shift shift);

// Finds whether the test's frames match neighbours of the reference's far better than their partners. It
// reads a few thousand samples of a frame, whatever its size.
class ShiftFinder {
 public:
  static constexpr int kReach = 8;  // frames each way

  void push(const Frame& reference, const Frame& test);
  std::optional<Shift> shift() const;

 private:
  static constexpr Size kGrid{24, 16};
  using Thumbnail = std::array<float, size_t{kGrid.width} * kGrid.height>;
  // Of one test frame, to the reference's from kReach before it to kReach after; infinite where there is
  // none.
  using Distances = std::array<float, 2 * kReach + 1>;

  static Thumbnail thumbnail(const Frame& frame);

  std::array<Thumbnail, kReach + 1> references_{};  // the last few, by frame number modulo their count
  std::array<Thumbnail, kReach + 1> tests_{};
  std::vector<Distances> distances_;
};

}  // namespace vdmcheck
