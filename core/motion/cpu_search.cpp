// A vector register spans a strip of neighbouring blocks, which try each candidate together. A candidate's
// key is its SAD above its rank in the tie order, so the least key wins in whatever order they are tried.
#include <tbb/parallel_for.h>

#include <array>
#include <span>

#include "motion/search.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/cpu_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef VDMCHECK_MOTION_SEARCH_JOB
#define VDMCHECK_MOTION_SEARCH_JOB
namespace vdmcheck::motion {

struct SearchJob {
  const Luma& current;
  const Luma& earlier;
  int range;
  std::span<const Vector> candidates;
  std::span<const uint64_t> ranks;  // of the window's vectors, column by column
  Field& field;
};

}  // namespace vdmcheck::motion
#endif

HWY_BEFORE_NAMESPACE();
namespace vdmcheck::motion::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

void search_row(const SearchJob& job, int row) {
  const int columns = job.field.blocks().width;
  for (int column = 0; column < columns; ++column) {
    const Area area = job.field.area(column, row);
    const uint32_t before = block_sad(job.current, job.earlier, area, {});
    Match best{{}, before, before};
    for (const Vector vector : job.candidates) {
      if (best.sad_after == 0) break;
      const uint32_t sad = block_sad(job.current, job.earlier, area, vector);
      if (sad < best.sad_after) best = {vector, before, sad};
    }
    job.field.matches[row * columns + column] = best;
  }
}

#else

namespace hn = hwy::HWY_NAMESPACE;

constexpr int kRankBits = 16;
constexpr int kMostBytes = 64;
template <class T>
using Tag = hn::CappedTag<T, kMostBytes / sizeof(T)>;
template <class T>
using Lanes = hn::Vec<Tag<T> >;
using Sums = Lanes<uint64_t>;

template <class V>
HWY_INLINE V distance(V a, V b) {
  return hn::Or(hn::SaturatedSub(a, b), hn::SaturatedSub(b, a));
}

// Adds the differences in each 8 bytes to their lane of `sums`. Highway 1.0 has psadbw only against zero.
HWY_INLINE Sums add_sad(Sums sums, Lanes<uint8_t> a, Lanes<uint8_t> b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return hn::Add(sums, Sums{_mm512_sad_epu8(a.raw, b.raw)});
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return hn::Add(sums, Sums{_mm256_sad_epu8(a.raw, b.raw)});
#elif HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  return hn::Add(sums, Sums{_mm_sad_epu8(a.raw, b.raw)});
#else
  return hn::Add(sums, hn::SumsOf8(distance(a, b)));
#endif
}

// Deep samples are summed in the two halves of each lane.
HWY_INLINE Sums add_sad(Sums sums, Lanes<uint16_t> a, Lanes<uint16_t> b) {
  const Tag<uint32_t> d;
  const auto pairs = hn::BitCast(d, distance(a, b));
  const auto both = hn::Add(hn::And(pairs, hn::Set(d, 0xffff)), hn::ShiftRight<16>(pairs));
  return hn::Add(sums, hn::BitCast(Tag<uint64_t>(), both));
}

// The blocks under one register. Unless `kWhole`, the frame's edge cuts them.
template <class T, int kBlock, bool kWhole>
struct Strip {
  // A block's row is summed 16 bytes at a time.
  static constexpr int kPart = std::min<int>(kBlock, 16 / sizeof(T));

  const T* now;
  const T* before;
  ptrdiff_t stride;
  Size inside;

  HWY_INLINE Lanes<T> load(const T* row, int x) const {
    const Tag<T> d;
    const auto samples = hn::LoadU(d, row + x);
    if constexpr (kWhole) return samples;
    return hn::IfThenElseZero(hn::FirstN(d, std::clamp<int>(inside.width - x, 0, hn::Lanes(d))), samples);
  }

  // Leaves each block's SAD in its first lane.
  static HWY_INLINE Sums fold(Sums sums) {
    if constexpr (sizeof(T) == 2)
      sums = hn::Add(hn::And(sums, hn::Set(Tag<uint64_t>(), 0xffffffff)), hn::ShiftRight<32>(sums));
    if constexpr (kPart * sizeof(T) == 16) sums = hn::Add(sums, hn::Shuffle01(sums));
    return sums;
  }

  // Whether no block's key can be beaten by these sums, or by any that they grow to.
  static HWY_INLINE bool have_lost(Sums first, Sums second, Sums third, Sums best) {
    const Tag<int32_t> d;
    const auto least = hn::Min(hn::Min(hn::BitCast(d, first), hn::BitCast(d, second)), hn::BitCast(d, third));
    // The upper half of each lane is 0 in the sums, and -1 here.
    const Sums bound = hn::Or(hn::ShiftRight<kRankBits>(best), hn::Set(Tag<uint64_t>(), ~uint64_t{0} << 32));
    return hn::AllTrue(d, hn::Gt(least, hn::BitCast(d, bound)));
  }

  // The SADs at `vector` and the two vectors below it, which share most of their loads. Where each lane is a
  // block, it gives up part of the way down, and returns false, if all three are worse than `best` already.
  HWY_INLINE bool three_sads(Vector vector, Sums best, Sums& first, Sums& second, Sums& third) const {
    constexpr int kRowsToGiveUp = kWhole && kBlock * sizeof(T) == 8 ? 4 : -1;
    first = second = third = hn::Zero(Tag<uint64_t>());
    const T* const match = before + vector.dy * stride + vector.dx;
    const int rows = kWhole ? kBlock : inside.height;
    for (int x = 0; x < kBlock; x += kPart) {
      auto upper = load(match, x);
      auto middle = load(match + stride, x);
#pragma GCC unroll 8
      for (int y = 0; y < rows; ++y) {
        if (y == kRowsToGiveUp && have_lost(first, second, third, best)) return false;
        const auto samples = load(now + y * stride, x);
        const auto lower = load(match + (y + 2) * stride, x);
        first = add_sad(first, samples, upper);
        second = add_sad(second, samples, middle);
        third = add_sad(third, samples, lower);
        upper = middle;
        middle = lower;
      }
    }
    first = fold(first);
    second = fold(second);
    third = fold(third);
    return true;
  }

  static HWY_INLINE Sums keep_least(Sums best, Sums sad, uint64_t rank) {
    const Tag<uint64_t> d;
    const Sums key = hn::Or(hn::ShiftLeft<kRankBits>(sad), hn::Set(d, rank));
    // An 8-bit key fits 32 bits, which more targets can compare.
    const Tag<std::conditional_t<sizeof(T) == 1, uint32_t, uint64_t> > keys;
    return hn::BitCast(d, hn::Min(hn::BitCast(keys, best), hn::BitCast(keys, key)));
  }

  HWY_INLINE Sums try_three(const SearchJob& job, Vector top, Sums best) const {
    const int range = job.range;
    const Vector vector{top.dx, std::clamp(top.dy, -range, range - 2)};
    const uint64_t* ranks = &job.ranks[(vector.dx + range) * (2 * range + 1) + vector.dy + range];
    Sums first, second, third;
    if (!three_sads(vector, best, first, second, third)) return best;
    return keep_least(keep_least(keep_least(best, first, ranks[0]), second, ranks[1]), third, ranks[2]);
  }

  // The likely vector goes first, so that others can give up early.
  HWY_INLINE Sums least_keys(const SearchJob& job, Vector likely, Sums best) const {
    best = try_three(job, {likely.dx, likely.dy - 1}, best);
    for (int dx = -job.range; dx <= job.range; ++dx) {
      for (int dy = -job.range; dy <= job.range; dy += 3) best = try_three(job, {dx, dy}, best);
    }
    return best;
  }

  void search(const SearchJob& job, Vector likely, std::span<Match> matches) const {
    const Tag<uint64_t> d;
    Sums above, unmoved, below;
    three_sads({0, -1}, hn::Set(d, 0xffffffff), above, unmoved, below);
    Sums best = hn::ShiftLeft<kRankBits>(unmoved);
    if (!hn::AllTrue(d, hn::Eq(unmoved, hn::Zero(d)))) best = least_keys(job, likely, best);

    std::array<uint64_t, kMostBytes / 8> sads{};
    std::array<uint64_t, kMostBytes / 8> keys{};
    hn::StoreU(unmoved, d, sads.data());
    hn::StoreU(best, d, keys.data());
    for (size_t i = 0; i < matches.size(); ++i) {
      const size_t lane = i * kBlock * sizeof(T) / 8;
      matches[i] = {job.candidates[keys[lane] % (1 << kRankBits)], static_cast<uint32_t>(sads[lane]),
                    static_cast<uint32_t>(keys[lane] >> kRankBits)};
    }
  }
};

template <class T, int kBlock>
void search_strips(const SearchJob& job, int row) {
  const Size frame = job.field.frame;
  const ptrdiff_t columns = job.field.blocks().width;
  const int step = std::max<int>(hn::Lanes(Tag<T>()), kBlock);
  const int y = row * kBlock;
  const ptrdiff_t stride = job.current.stride<T>();
  Vector likely;
  for (int x = 0; x < frame.width; x += step) {
    const Size inside{std::min(step, frame.width - x), std::min(kBlock, frame.height - y)};
    const auto matches =
        std::span(job.field.matches).subspan(row * columns + x / kBlock, divide_up(inside.width, kBlock));
    const T* now = job.current.row<T>(y) + x;
    const T* before = job.earlier.row<T>(y) + x;
    if (inside.width % kBlock == 0 && inside.height == kBlock) {
      Strip<T, kBlock, true>{now, before, stride, inside}.search(job, likely, matches);
    } else {
      Strip<T, kBlock, false>{now, before, stride, inside}.search(job, likely, matches);
    }
    likely = matches.back().vector;
  }
}

void search_row(const SearchJob& job, int row) {
  const bool small = job.field.block == 8;
  if (job.current.is_deep()) {
    (small ? search_strips<uint16_t, 8> : search_strips<uint16_t, 16>)(job, row);
  } else {
    (small ? search_strips<uint8_t, 8> : search_strips<uint8_t, 16>)(job, row);
  }
}

#endif

}  // namespace vdmcheck::motion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vdmcheck::motion {

HWY_EXPORT(search_row);

namespace {

class CpuMatcher final : public Matcher {
 public:
  explicit CpuMatcher(Settings chosen) : Matcher(chosen), ranks_(candidates().size()) {
    const int range = chosen.range;
    for (size_t rank = 0; rank < ranks_.size(); ++rank) {
      const Vector vector = candidates()[rank];
      ranks_[(vector.dx + range) * (2 * range + 1) + vector.dy + range] = rank;
    }
  }

 private:
  void search(Field& field) override {
    const SearchJob job{current(), earlier(), settings().range, candidates(), ranks_, field};
    tbb::parallel_for(0, field.blocks().height, [&](int row) { HWY_DYNAMIC_DISPATCH(search_row)(job, row); });
  }

  std::vector<uint64_t> ranks_;
};

}  // namespace

std::unique_ptr<Matcher> make_cpu_matcher(Settings settings) {
  return std::make_unique<CpuMatcher>(settings);
}

}  // namespace vdmcheck::motion
#endif
