#include "device/gpu_check.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <random>

#include "base/error.h"
#include "device/choice.h"
#include "gl/context.h"
#include "jnd/jnd.h"
#include "jnd2/jnd2.h"
#include "jnd3/parameters.h"
#include "vdm/vdm.h"

namespace vdmcheck {
namespace {

constexpr double kModelTolerance = 0.001;
constexpr double kNoAgreement = std::numeric_limits<double>::infinity();
constexpr int kWarmUpFrames = 2;  // the matcher first searches on the second
constexpr int kLoopFrames = 4;    // the clip repeats, so that all of it is drawn before any timing
constexpr double kClipRate = 30;
constexpr PixelFormat kClipFormat{ColourFamily::ycbcr, 8, 1, 1};

using FramePair = std::array<Frame, kSides>;

// Drifting coloured waves with grain. The test is quantised, with an error that is never 0.
FramePair draw_pair(Size size, int index) {
  FramePair pair{Frame(size, kClipFormat), Frame(size, kClipFormat)};
  std::minstd_rand grain(index + 1);
  for (int plane = 0; plane < kClipFormat.plane_count(); ++plane) {
    const Size samples = pair[0].plane_size(plane);
    for (int y = 0; y < samples.height; ++y) {
      const double swing = 70 * std::cos(0.05 * (y + index) + plane) / (1 + plane);
      for (int x = 0; x < samples.width; ++x) {
        const int code =
            120 + static_cast<int>(swing * std::sin(0.11 * (x + 3 * index))) + static_cast<int>(grain() % 8);
        pair[0].set_sample(plane, x, y, code & ~1);
        pair[1].set_sample(plane, x, y, (code & ~15) + 7);
      }
    }
  }
  return pair;
}

// Without jnd_min, which may be too near 0 for a share of it to mean anything.
std::vector<double> figures_of(const FrameSummary& frame) {
  std::vector<double> figures = {frame.pqr,      frame.pqr_luma, frame.pqr_chroma,
                                 frame.jnd_mean, frame.jnd_max,  frame.visibility};
  figures.insert(figures.end(), frame.places.begin(), frame.places.end());
  for (const Tile& tile : frame.worst_tiles) figures.push_back(tile.jnd);
  return figures;
}

class ModelRun {
 public:
  explicit ModelRun(std::unique_ptr<VisionModel> model) : model_(std::move(model)) {}

  void push(const FramePair& pair) { model_->push(pair[0], pair[1]); }
  void finish() { summaries_ = model_->read_summaries(); }
  double difference(const ModelRun& cpu) const { return summary_difference(summaries_, cpu.summaries_); }

 private:
  std::unique_ptr<VisionModel> model_;
  std::vector<FrameSummary> summaries_;
};

class MatcherRun {
 public:
  explicit MatcherRun(std::unique_ptr<motion::Matcher> matcher) : matcher_(std::move(matcher)) {}

  void push(const FramePair& pair) {
    if (matcher_->push(pair[0])) keep_field();
  }
  void finish() {
    while (matcher_->drain()) keep_field();
  }
  double difference(const MatcherRun& cpu) const { return match_difference(matches_, cpu.matches_); }

 private:
  // Those of one turn of the loop.
  void keep_field() {
    if (++fields_ > kLoopFrames) return;
    matches_.insert(matches_.end(), matcher_->field().matches.begin(), matcher_->field().matches.end());
  }

  std::unique_ptr<motion::Matcher> matcher_;
  std::vector<motion::Match> matches_;
  int fields_ = 0;
};

class Trials {
 public:
  Trials(const gl::Context& context, Size size, int frames) : context_(context), frames_(frames) {
    for (int index = 0; index < kLoopFrames; ++index) loop_.push_back(draw_pair(size, index));
  }

  template <class Run>
  GpuTrial compare(const char* name, double tolerance, Run gl, Run cpu) const {
    const Timing on_gl = time(gl);
    const Timing on_cpu = time(cpu);
    return {name, gl.difference(cpu), tolerance, on_gl.seconds, on_cpu.seconds, on_gl.cost};
  }

 private:
  struct Timing {
    double seconds;
    GpuCost cost;
  };

  template <class Run>
  Timing time(Run& run) const {
    for (int index = 0; index < kWarmUpFrames; ++index) run.push(loop_[index]);
    run.finish();
    const gl::Usage before = context_.usage();
    const auto start = std::chrono::steady_clock::now();
    for (int index = 0; index < frames_; ++index) run.push(loop_[(kWarmUpFrames + index) % kLoopFrames]);
    const auto a_frame = [&](size_t gl::Usage::*count) {
      return static_cast<double>(context_.usage().*count - before.*count) / frames_;
    };
    const double waits = a_frame(&gl::Usage::waits);
    run.finish();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    return {
        elapsed.count() / frames_,
        {a_frame(&gl::Usage::passes), a_frame(&gl::Usage::uploaded_bytes), a_frame(&gl::Usage::read_bytes),
         waits, context_.usage().texture_bytes, context_.usage().buffer_bytes}};
  }

  const gl::Context& context_;
  int frames_;
  std::vector<FramePair> loop_;
};

}  // namespace

double summary_difference(std::span<const FrameSummary> gl, std::span<const FrameSummary> cpu) {
  if (cpu.empty() || gl.size() != cpu.size()) return kNoAgreement;
  double greatest = 0;
  for (size_t frame = 0; frame < cpu.size(); ++frame) {
    const std::vector<double> found = figures_of(gl[frame]);
    const std::vector<double> wanted = figures_of(cpu[frame]);
    for (size_t i = 0; i < wanted.size(); ++i) {
      if (found[i] == wanted[i]) continue;
      const double share = std::abs(found[i] / wanted[i] - 1);
      if (std::isnan(share)) return kNoAgreement;
      greatest = std::max(greatest, share);
    }
  }
  return greatest;
}

double match_difference(std::span<const motion::Match> gl, std::span<const motion::Match> cpu) {
  if (cpu.empty() || gl.size() != cpu.size()) return kNoAgreement;
  double differing = 0;
  for (size_t block = 0; block < cpu.size(); ++block) differing += gl[block] == cpu[block] ? 0 : 1;
  return differing / static_cast<double>(cpu.size());
}

bool GpuCheck::agrees() const {
  return std::ranges::all_of(trials, &GpuTrial::agrees);
}

GpuCheck check_gpu(gl::Context& context, Size size, int frames) {
  const int most = context.device().max_texture_size;
  if (std::max(size.width, size.height) > most) {
    throw Error("{}x{} is too large for {}, which takes {} pixels a side", size.width, size.height,
                context.renderer(), most);
  }
  const Signal signal{size, kClipFormat, {}};
  const Viewing viewing{signal, signal, named_displays().front(), kClipRate};
  const Trials trials(context, size, frames);
  GpuCheck check{context.renderer(), context.is_software(), simd_target(), size, frames, {}};
  check.trials.push_back(trials.compare("jnd", kModelTolerance,
                                        ModelRun(jnd::make_gl_model(context, viewing)),
                                        ModelRun(jnd::make_cpu_model(viewing))));
  check.trials.push_back(trials.compare("jnd2", kModelTolerance,
                                        ModelRun(jnd2::make_gl_model(context, viewing)),
                                        ModelRun(jnd2::make_cpu_model(viewing))));
  check.trials.push_back(trials.compare("jnd3", kModelTolerance,
                                        ModelRun(jnd2::make_gl_model(context, viewing, jnd3::calibrated())),
                                        ModelRun(jnd2::make_cpu_model(viewing, jnd3::calibrated()))));
  check.trials.push_back(trials.compare("vdm", kModelTolerance,
                                        ModelRun(vdm::make_gl_model(context, viewing)),
                                        ModelRun(vdm::make_cpu_model(viewing))));
  check.trials.push_back(trials.compare("motion", 0, MatcherRun(motion::make_gl_matcher(context, {}, size)),
                                        MatcherRun(motion::make_cpu_matcher({}))));
  return check;
}

}  // namespace vdmcheck
