#include "media/size_and_rate.h"

#include "base/error.h"
#include "media/numbers.h"

namespace vdmcheck {

Size parse_size(std::string_view text) {
  const auto sides = number_pair<int>(text, 'x');
  if (!sides) throw Error("'{}' is not a size; write it like 1920x1080", text);
  const Size size{sides->first, sides->second};
  check_size(size);
  return size;
}

double parse_rate(std::string_view text) {
  const auto ratio = number_pair<double>(text, '/');
  const auto rate = ratio ? ratio->first / ratio->second : whole_text_as<double>(text);
  if (!rate) throw Error("'{}' is not a frame rate; write it like 25, 29.97 or 30000/1001", text);
  check_rate(*rate);
  return *rate;
}

void check_rate(double frames_per_second) {
  // Written so that NaN fails.
  if (!(frames_per_second >= 0.001 && frames_per_second <= 100000)) {
    throw Error("a frame rate must be from 0.001 to 100000 a second, not {:g}", frames_per_second);
  }
}

void check_size(Size size) {
  constexpr int kLongestSide = 65535;
  constexpr int64_t kMostPixels = int64_t{16384} * 16384;
  if (size.width < 1 || size.height < 1) throw Error("{}x{} has no pixels", size.width, size.height);
  if (size.width > kLongestSide || size.height > kLongestSide || size.area() > kMostPixels) {
    throw Error("{}x{} is too large: the limits are {} on a side and {} pixels", size.width, size.height,
                kLongestSide, kMostPixels);
  }
}

}  // namespace vdmcheck
