#include "motion/search.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/error.h"

namespace vdmcheck::motion {
namespace {

std::vector<Vector> shortest_first(int range) {
  std::vector<Vector> vectors;
  for (int dy = -range; dy <= range; ++dy) {
    for (int dx = -range; dx <= range; ++dx) vectors.push_back({dx, dy});
  }
  std::ranges::stable_sort(vectors, {}, [](Vector v) { return v.dx * v.dx + v.dy * v.dy; });
  return vectors;
}

uint64_t total_of(const std::vector<Match>& matches, uint32_t Match::*sad) {
  return std::accumulate(matches.begin(), matches.end(), uint64_t{0},
                         [sad](uint64_t sum, const Match& match) { return sum + match.*sad; });
}

template <class T>
uint32_t sad_of(const Luma& current, const Luma& earlier, Area area, Vector vector) {
  int sum = 0;
  for (int y = area.y; y < area.y + area.size.height; ++y) {
    const T* now = current.row<T>(y) + area.x;
    const T* before = earlier.row<T>(y + vector.dy) + area.x + vector.dx;
    for (int x = 0; x < area.size.width; ++x) sum += std::abs(now[x] - before[x]);
  }
  return sum;
}

template <class T>
void copy_block(const Luma& earlier, Area area, Vector vector, Frame& into) {
  for (int y = area.y; y < area.y + area.size.height; ++y) {
    std::copy_n(earlier.row<T>(y + vector.dy) + area.x + vector.dx, area.size.width,
                into.row<T>(0, y) + area.x);
  }
}

}  // namespace

int checked_block(double block) {
  if (block != 8 && block != 16) throw Error("a motion block is 8 or 16 pixels a side, not {}", block);
  return static_cast<int>(block);
}

int checked_range(double range) {
  if (range < 1 || range > kMaxRange || range != std::floor(range))
    throw Error("the motion range is a whole number of pixels from 1 to {}, not {}", kMaxRange, range);
  return static_cast<int>(range);
}

uint64_t Field::sad_before() const {
  return total_of(matches, &Match::sad_before);
}

uint64_t Field::sad_after() const {
  return total_of(matches, &Match::sad_after);
}

Matcher::Matcher(Settings settings, size_t frames_behind)
    : settings_{checked_block(settings.block), checked_range(settings.range)},
      frames_behind_(frames_behind),
      candidates_(shortest_first(settings.range)) {}

bool Matcher::push(const Frame& frame) {
  const Luma& last = queued_.empty() ? current_ : queued_.back().luma;
  if (last.size().area() > 0 &&
      (frame.size() != last.size() || frame.format().bit_depth != last.format().bit_depth))
    throw Error("motion cannot be followed across a change of size or depth");
  queued_.push_back({std::exchange(earlier_, {}), std::exchange(continues_, true)});
  queued_.back().luma.assign(frame);
  start(queued_.back().luma, queued_.back().ends_step);
  return queued_.size() > frames_behind_ && take_oldest();
}

bool Matcher::drain() {
  while (!queued_.empty()) {
    if (take_oldest()) return true;
  }
  return false;
}

bool Matcher::take_oldest() {
  const bool ends_step = queued_.front().ends_step;
  earlier_ = std::exchange(current_, std::move(queued_.front().luma));
  queued_.pop_front();
  if (!ends_step) return false;
  field_.frame = current_.size();
  field_.block = settings_.block;
  field_.matches.resize(field_.blocks().area());
  search(field_);
  return true;
}

uint32_t block_sad(const Luma& current, const Luma& earlier, Area area, Vector vector) {
  return (current.is_deep() ? sad_of<uint16_t> : sad_of<uint8_t>)(current, earlier, area, vector);
}

Frame predict(const Luma& earlier, const Field& field) {
  Frame predicted(earlier.size(), earlier.format());
  const auto copy = earlier.is_deep() ? copy_block<uint16_t> : copy_block<uint8_t>;
  auto match = field.matches.begin();
  for (int row = 0; row < field.blocks().height; ++row) {
    for (int column = 0; column < field.blocks().width; ++column, ++match)
      copy(earlier, field.area(column, row), match->vector, predicted);
  }
  return predicted;
}

}  // namespace vdmcheck::motion
