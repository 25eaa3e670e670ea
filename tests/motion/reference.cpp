#include "motion/reference.h"

#include <algorithm>
#include <tuple>

namespace vdmcheck::test {
namespace {

motion::Match plain_match(const Frame& earlier, const Frame& current, int left, int top,
                          motion::Settings settings) {
  const auto sad = [&](int dx, int dy) {
    uint32_t sum = 0;
    for (int y = top; y < std::min(top + settings.block, current.size().height); ++y) {
      for (int x = left; x < std::min(left + settings.block, current.size().width); ++x)
        sum += std::abs(current.sample(0, x, y) - extended_sample(earlier, x + dx, y + dy));
    }
    return sum;
  };
  std::tuple best{sad(0, 0), 0, 0, 0};
  for (int dy = -settings.range; dy <= settings.range; ++dy) {
    for (int dx = -settings.range; dx <= settings.range; ++dx)
      best = std::min(best, std::tuple{sad(dx, dy), dx * dx + dy * dy, dy, dx});
  }
  const auto [least, length, dy, dx] = best;
  return {{dx, dy}, sad(0, 0), least};
}

}  // namespace

std::vector<motion::Match> plain_search(const Frame& earlier, const Frame& current,
                                        motion::Settings settings) {
  std::vector<motion::Match> matches;
  for (int y = 0; y < current.size().height; y += settings.block) {
    for (int x = 0; x < current.size().width; x += settings.block)
      matches.push_back(plain_match(earlier, current, x, y, settings));
  }
  return matches;
}

int extended_sample(const Frame& frame, int x, int y) {
  return frame.sample(0, std::clamp(x, 0, frame.size().width - 1), std::clamp(y, 0, frame.size().height - 1));
}

int speckle(int x, int y, int seed, int most) {
  uint32_t hash = 0;
  for (const int part : {x, y, seed, 0}) {
    hash = (hash + part + 1) * 0x9e3779b1U;
    hash ^= hash >> 15;
  }
  return static_cast<int>(hash % (most + 1));
}

Frame grey_frame(Size size, int bit_depth, const std::function<int(int x, int y)>& code) {
  Frame frame(size, {.family = ColourFamily::grey, .bit_depth = bit_depth});
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) frame.set_sample(0, x, y, code(x, y));
  }
  return frame;
}

}  // namespace vdmcheck::test
