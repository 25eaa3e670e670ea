#pragma once

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "image/plane.h"
#include "vision/pyramid.h"

namespace vdmcheck {

// Rows `begin` up to `end` of a plane, and rows of the picture's width to work in.
struct Strip {
  int begin;
  int end;
  Plane<float>& scratch;
};

// Cuts planes into strips and runs them on the threads of the caller's arena. The cuts depend on the plane
// alone, and so results do not depend on the threads.
class Strips {
 public:
  static constexpr int kRows = 32;

  explicit Strips(Size scratch_size) : scratch_([scratch_size] { return Plane<float>(scratch_size); }) {}

  // `work` takes a Strip, and starts no parallel work of its own.
  template <class Work>
  void run(int height, const Work& work) {
    tbb::parallel_for(
        0, divide_up(height, kRows), 1,
        [&](int index) {
          const FlushDenormals flush;
          work(Strip{index * kRows, std::min(height, (index + 1) * kRows), scratch_.local()});
        },
        tbb::simple_partitioner());
  }

  // As run() of `first` and then of `second`, where a row of the second reads what the first wrote for
  // that row and for its two neighbours. All but the seams are done while the first's rows are still in the
  // cache.
  template <class First, class Second>
  void run_in_tandem(int height, const First& first, const Second& second) {
    run(height, [&](const Strip& strip) {
      first(strip);
      second(Strip{strip.begin + 1, strip.end - 1, strip.scratch});
    });
    run(height, [&](const Strip& strip) {
      second(Strip{strip.begin, strip.begin + 1, strip.scratch});
      second(Strip{std::max(strip.begin + 1, strip.end - 1), strip.end, strip.scratch});
    });
  }

 private:
  // Differences fade towards 0 over time, and some processors take a hundred times as long over denormals.
  struct FlushDenormals {
#ifdef __SSE__
    static constexpr unsigned kFlushInputsAndResults = 0x8040;
    FlushDenormals() {
      _mm_setcsr(saved | kFlushInputsAndResults);
    }
    ~FlushDenormals() {
      _mm_setcsr(saved);
    }
    const unsigned saved = _mm_getcsr();
#else
    FlushDenormals() {}  // NOLINT(modernize-use-equals-default)
#endif
  };

  tbb::enumerable_thread_specific<Plane<float>> scratch_;
};

// Feeds a vertical filter of `Taps` rows from rows that are never stored as a plane. `produce(y, slot)` makes
// each input row once, in one of `Taps` slots. `consume(y, slots)` makes output row y, which lies on input
// row y * step.
template <int Taps, class Produce, class Consume>
void slide_window(const Strip& strip, int input_height, int step, const Produce& produce,
                  const Consume& consume) {
  constexpr int kRadius = Taps / 2;
  int next = std::max(0, strip.begin * step - kRadius);
  for (int y = strip.begin; y < strip.end; ++y) {
    for (; next <= std::min(y * step + kRadius, input_height - 1); ++next) produce(next, next % Taps);
    std::array<int, Taps> slots{};
    for (int i = 0; i < Taps; ++i) slots[i] = reflect(y * step + i - kRadius, input_height) % Taps;
    consume(y, slots);
  }
}

// The rows of `plane` at `first` + each of `slots`.
template <size_t Taps>
std::array<const float*, Taps> rows_at(const Plane<float>& plane, int first,
                                       const std::array<int, Taps>& slots) {
  std::array<const float*, Taps> rows{};
  for (size_t i = 0; i < Taps; ++i) rows[i] = plane.row(first + slots[i]);
  return rows;
}

// The rows of `plane` about row y.
template <size_t Taps>
std::array<const float*, Taps> rows_about(const Plane<float>& plane, int y) {
  std::array<const float*, Taps> rows{};
  for (int i = 0; i < int{Taps}; ++i) rows[i] = plane.row(reflect(y + i - int{Taps / 2}, plane.height()));
  return rows;
}

}  // namespace vdmcheck
