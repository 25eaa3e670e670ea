#include "measure/together.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>

#include <algorithm>
#include <exception>

#include "measure/file_meter.h"
#include "measure/thread_limit.h"

namespace vdmcheck {
namespace {

// They bound the memory of one pass: eight tests up to 1080p, and two at 4K.
constexpr int64_t kMostTests = 8;
constexpr int64_t kMostPixels = kMostTests * 1920 * 1088;

using Results = std::span<std::optional<Measurement>>;

// Fields and backgrounds put the model through several pictures for each frame.
bool can_keep_step(const PairDescription& pair) {
  return pair.extent == Extent::several_frames && pair.pair_by == PairBy::order && !pair.scans.interlaced() &&
         !pair.has_transparency();
}

// A test has a say in how the reference is read: in its colour, its orientation and its repeated frames.
bool are_shown_alike(SettledPair& one, SettledPair& other) {
  const auto same_signals = [](const ResolvedSignal& a, const ResolvedSignal& b) {
    return a.signal == b.signal && a.codes == b.codes;
  };
  const Description& first = one.description().reference.description;
  const Description& second = other.description().reference.description;
  return std::ranges::equal(one.conditions().sides, other.conditions().sides, same_signals) &&
         one.conditions().rate.frames_per_second == other.conditions().rate.frames_per_second &&
         first.frames_per_second == second.frames_per_second && first.notes == second.notes &&
         std::ranges::equal(one.reader().current()[0].bytes(), other.reader().current()[0].bytes());
}

// A test that takes its reference from the leader. It drops out at its first fault.
class Follower {
 public:
  void join(FileMeter& leader, PairSpec own) {
    own.options.hashes_reference = false;
    attempt([&] {
      FileMeter& meter = meter_.emplace(own.reference, own.test, own.options);
      if (!can_keep_step(meter.pair().description()) || !are_shown_alike(leader.pair(), meter.pair()))
        return false;
      meter.start(&leader);
      return true;
    });
  }

  void push(const Frame& reference) {
    attempt([&] {
      if (!meter_ || !has_frame_) return false;
      has_frame_ = meter_->pair().reader().follow(
          reference, [&](const Frame& first, const Frame& second) { meter_->push(first, second); });
      return true;
    });
  }

  void finish(const Measurement& of_leader, std::optional<Measurement>& result) {
    attempt([&] {
      if (meter_ && !has_frame_) result.emplace(meter_->finish()).reference_hash = of_leader.reference_hash;
      return false;
    });
  }

 private:
  // `step` says whether to go on.
  template <class Step>
  void attempt(const Step& step) {
    try {
      if (!step()) meter_.reset();
    } catch (const std::exception&) {
      meter_.reset();
    }
  }

  std::optional<FileMeter> meter_;
  bool has_frame_ = true;
};

// The first test leads. Returns how many the pass dealt with. Work that `backend` may give a GPU is left
// undone.
size_t measure_pass(std::span<const PairSpec> pairs, Results results, BackendChoice backend) {
  size_t count = 1;
  try {
    validate(pairs[0].options);
    FileMeter leader(pairs[0].reference, pairs[0].test, pairs[0].options);
    if (may_choose_gpu(backend, pairs[0].options.gpu, leader.pair().description().expected_pixels))
      return pairs.size();
    leader.start();
    const int64_t pixels = leader.pair().conditions().sides[0].signal.size.area();
    const bool leads = can_keep_step(leader.pair().description());
    count = leads ? std::min<size_t>(pairs.size(), std::clamp<int64_t>(kMostPixels / pixels, 2, kMostTests))
                  : pairs.size();
    std::vector<Follower> followers(leads ? count - 1 : 0);
    tbb::parallel_for(size_t{0}, followers.size(),
                      [&](size_t i) { followers[i].join(leader, pairs[i + 1]); });
    leader.pair().reader().for_each([&](const Frame& first, const Frame& second) {
      leader.push(first, second);
      tbb::parallel_for_each(followers, [&](Follower& follower) { follower.push(first); });
    });
    const Measurement& of_leader = results[0].emplace(leader.finish());
    for (size_t i = 0; i < followers.size(); ++i) followers[i].finish(of_leader, results[i + 1]);
  } catch (const std::exception&) {
    // Those that have no result are measured alone.
  }
  return count;
}

}  // namespace

std::vector<std::optional<Measurement>> measure_together(std::span<const PairSpec> pairs) {
  std::vector<std::optional<Measurement>> results(pairs.size());
  if (pairs.size() < 2 || std::ranges::any_of(pairs, &PairSpec::has_pipe)) return results;
  const MeasureOptions& common = pairs.front().options;
  if (common.backend == BackendChoice::gl) return results;
  std::vector on_cpu(pairs.begin(), pairs.end());
  for (PairSpec& one : on_cpu) one.options.backend = BackendChoice::cpu;
  with_threads(common.threads, [&] {
    for (size_t done = 0; done + 1 < pairs.size();)
      done += measure_pass(std::span(on_cpu).subspan(done), std::span(results).subspan(done), common.backend);
  });
  return results;
}

}  // namespace vdmcheck
