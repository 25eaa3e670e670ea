#include <algorithm>
#include <utility>

#include "base/error.h"
#include "gl/context.h"
#include "motion/search.h"

namespace vdmcheck::motion {
namespace {

// Invocations that share a block's candidates. This also keeps each below llvmpipe's limit of 65535 loop
// iterations: the widest search gives one 67 candidates of 272 iterations.
constexpr int kInvocationsABlock = 64;

// The shader reads and writes these as they lie in memory.
static_assert(sizeof(Vector) == 8 && sizeof(Match) == 16);

class GlMatcher final : public Matcher {
 public:
  GlMatcher(gl::Context& context, Settings chosen, Size picture)
      : Matcher(chosen),
        context_(context),
        program_(context.program(
            "motion/search.glsl",
            {{"BLOCK", chosen.block}, {"RANGE", chosen.range}, {"INVOCATIONS", kInvocationsABlock}})),
        window_(context, candidates().size() * sizeof(Vector)) {
    window_.write(candidates());
    allocate(picture, gl::Format::kR16ui);  // the most that the first frame can ask for
  }

 private:
  void allocate(Size picture, gl::Format format) {
    now_ = {};
    before_ = {};
    matches_ = {};
    now_ = {context_, picture, format};
    before_ = {context_, picture, format};
    matches_ = {context_, divide_up(picture, settings().block).area() * sizeof(Match)};
  }

  void upload(const Luma& luma) {
    std::swap(now_, before_);
    const Frame frame = luma.to_frame();
    now_.upload(frame.bytes());
  }

  void search(Field& field) override {
    const gl::Current held = context_.make_current();
    if (!std::exchange(started_, true)) {
      allocate(field.frame, current().is_deep() ? gl::Format::kR16ui : gl::Format::kR8ui);
      upload(earlier());
    }
    upload(current());
    matches_.clear();
    const Size blocks = field.blocks();
    program_.run({blocks.width * kInvocationsABlock, blocks.height},
                 {{"current", now_}, {"earlier", before_}, {"Candidates", window_}, {"Matches", matches_}});
    field.matches = read_matches();
  }

  // A GPU that was reset, or a shader that was cut short, leaves zeros, which would read as a perfect match.
  // So the shader inverts the bits of `sad_after`.
  std::vector<Match> read_matches() const {
    std::vector<Match> matches = matches_.read<Match>();
    for (Match& match : matches) match.sad_after = ~match.sad_after;
    const auto within_range = [&](int step) { return step >= -settings().range && step <= settings().range; };
    const auto found = std::ranges::count_if(matches, [&](const Match& match) {
      return match.sad_after <= match.sad_before && within_range(match.vector.dx) &&
             within_range(match.vector.dy);
    });
    if (found != std::ssize(matches))
      throw Error("{} matched {} of the {} blocks of a frame", context_.renderer(), found, matches.size());
    return matches;
  }

  gl::Context& context_;
  gl::Program& program_;
  gl::Buffer window_;
  gl::Buffer matches_;
  gl::Texture now_;
  gl::Texture before_;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Matcher> make_gl_matcher(gl::Context& context, Settings settings, Size picture) {
  return std::make_unique<GlMatcher>(context, settings, picture);
}

}  // namespace vdmcheck::motion
