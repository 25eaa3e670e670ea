#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "image/frame.h"
#include "motion/luma.h"
#include "motion/settings.h"

// Exhaustive block matching on luma, in whole pixels, by the sum of absolute differences (SAD).
// - Part blocks at the right and bottom edges count, with the samples that they have.
// - Every vector in the window is a candidate: beyond its edges, the earlier frame repeats its edge samples.
// - Ties go to the shortest vector, then the least dy, then the least dx.

namespace vdmcheck::gl {
class Context;
}

namespace vdmcheck::motion {

// The block at (x, y) matches the earlier frame at (x + dx, y + dy).
struct Vector {
  int dx = 0;
  int dy = 0;

  bool operator==(const Vector&) const = default;
};

// SADs are in code values at the frames' own depth.
struct Match {
  Vector vector;
  uint32_t sad_before = 0;  // at the zero vector
  uint32_t sad_after = 0;

  bool operator==(const Match&) const = default;
};

// The samples of a block.
struct Area {
  int x = 0;
  int y = 0;
  Size size;
};

struct Field {
  Size frame;
  int block = 0;
  std::vector<Match> matches;  // in raster order

  Size blocks() const { return divide_up(frame, block); }
  Area area(int column, int row) const {
    const int x = column * block;
    const int y = row * block;
    return {x, y, {std::min(block, frame.width - x), std::min(block, frame.height - y)}};
  }
  uint64_t sad_before() const;
  uint64_t sad_after() const;
};

class Matcher {
 public:
  virtual ~Matcher() = default;

  // Takes the next frame of a clip, to be matched to the one before. Returns whether the next step, from one
  // frame to another, is ready: a GPU runs some frames behind. Throws Error if the size or depth changes.
  bool push(const Frame& frame);
  // The next frame is matched to none, as the first is.
  void cut() { continues_ = false; }
  // After the last push(), makes the next step ready. False if there is none left.
  bool drain();

  // The step that is ready. They hold until the next call.
  const Field& field() const { return field_; }
  const Luma& current() const { return current_; }
  const Luma& earlier() const { return earlier_; }

 protected:
  // Throws Error on settings out of bounds.
  explicit Matcher(Settings settings, size_t frames_behind = 0);

  Settings settings() const { return settings_; }
  // The window's vectors, in the order in which they win ties.
  const std::vector<Vector>& candidates() const { return candidates_; }

 private:
  struct Queued {
    Luma luma;
    bool ends_step;
  };

  // Sees each frame as it is pushed.
  virtual void start(const Luma& /*luma*/, bool /*ends_step*/) {}
  // Sets every match of `field`, for current() and earlier().
  virtual void search(Field& field) = 0;

  bool take_oldest();

  Settings settings_;
  size_t frames_behind_;
  std::vector<Vector> candidates_;
  bool continues_ = false;
  std::deque<Queued> queued_;
  Luma current_;
  Luma earlier_;
  Field field_;
};

// It works in the caller's TBB arena.
std::unique_ptr<Matcher> make_cpu_matcher(Settings settings);
// The context outlives it. It takes its memory for frames of size `picture` at once, or throws gl::NoRoom.
std::unique_ptr<Matcher> make_gl_matcher(gl::Context& context, Settings settings, Size picture);

// The SAD of one block at a vector within kMaxRange.
uint32_t block_sad(const Luma& current, const Luma& earlier, Area area, Vector vector);

// The predicted luma, as a grey frame. Its vectors are within kMaxRange.
Frame predict(const Luma& earlier, const Field& field);

}  // namespace vdmcheck::motion
