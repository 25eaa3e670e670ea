#include "artefact/probes.h"

#include <algorithm>
#include <cmath>

#include "artefact/error_sums.h"
#include "vision/places.h"

namespace vdmcheck::artefact {
namespace {

constexpr int kBlockPixels = 2 * kCellPixels;
// A frame stands still if it follows less than this share of the reference's change.
constexpr double kLeastFollowed = 0.25;
// Added to a mean square or an RMS that divides, so that flat or exact pictures read as nothing.
constexpr double kFlatSquare = 0.25;
constexpr double kExactError = 0.5;
// A plane is flat if the mean square of its gradient is below this.
constexpr double kFlatGradient = 0.001;
// The shift of a single frame counts for so much.
constexpr double kShareOfOneFrame = 0.3;
// One step is no flicker, so a mean is of at least this many.
constexpr int kFewestSteps = 4;

// The means of the block whose first cell this is.
Cell block_means(const std::vector<Cell>& cells, Size grid, int column, int row) {
  Cell sum;
  for (int y = row; y < std::min(row + 2, grid.height); ++y) {
    for (int x = column; x < std::min(column + 2, grid.width); ++x) {
      const Cell& cell = cells[size_t{1} * y * grid.width + x];
      sum = {sum.error + cell.error, sum.square + cell.square, sum.samples + cell.samples};
    }
  }
  return {sum.error / sum.samples, sum.square / sum.samples, sum.samples};
}

// The lesser of what the two kinds of edge say, and nothing if they disagree.
double samples_shifted(const EdgeFit& fit, double area) {
  const auto samples = [area](const Fit& half) {
    return half.product / (half.square + kFlatSquare * area / 2);
  };
  const double rising = samples(fit.rising);
  const double falling = samples(fit.falling);
  return rising * falling > 0 ? std::min(std::abs(rising), std::abs(falling)) : 0;
}

}  // namespace

bool reads_places(Probe probe) {
  return probe <= Probe::block_error;
}

Size layout(Probe probe, Size picture) {
  const PlaceGrid grid{divide_up(picture, kTilePixels)};
  if (reads_places(probe)) return {grid.columns(), grid.rows()};
  return {probe == Probe::border ? 4 : probe == Probe::shift ? 3 : 1, 1};
}

void mirror(Span& span, Size picture) {
  for (size_t probe = 0; probe < span.size(); ++probe) {
    const ptrdiff_t width = layout(static_cast<Probe>(probe), picture).width;
    for (auto row = span[probe].begin(); reads_places(static_cast<Probe>(probe)) && row != span[probe].end();
         row += width)
      std::reverse(row, row + width);
  }
  std::vector<Reading>& borders = span[static_cast<size_t>(Probe::border)];
  std::swap(borders[2], borders[3]);
}

void keep_highest(const Span& from, Span& into) {
  for (size_t probe = 0; probe < into.size(); ++probe) {
    for (size_t i = 0; i < into[probe].size(); ++i)
      into[probe][i].value = std::max(into[probe][i].value, from[probe].at(i).value);
  }
}

struct Prober::State {
  // Of one frame's luma.
  struct Stillness {
    double share = 0;   // 1 if it follows none of the reference's change
    double motion = 0;  // the RMS of that change
    double error = 0;   // RMS, like the next
    double error_before = 0;
  };

  struct Shift {
    EdgeFit across;
    EdgeFit down;
    double area = 0;

    double samples() const { return std::hypot(samples_shifted(across, area), samples_shifted(down, area)); }
  };

  ErrorSummer summer;
  std::vector<Span> spans;
  Size picture;
  int frame = 0;
  double level = 0;  // of the frame before, like the next
  double rms_error = 0;
  double steps = 0;                  // of the level, summed over the span
  std::vector<Stillness> stillness;  // of each frame of the span
  std::array<Shift, 3> shifts;       // of each plane, summed over the span
  bool is_flat = true;

  Place whole() const { return {0, 0, picture.width, picture.height}; }

  void keep(Probe probe, int index, double value, Place place) {
    Reading& kept = spans.back()[static_cast<size_t>(probe)][index];
    if (value > kept.value) kept = {static_cast<float>(value), frame, place};
  }

  void open_span() {
    Span& span = spans.emplace_back();
    for (size_t probe = 0; probe < span.size(); ++probe)
      span[probe].assign(layout(static_cast<Probe>(probe), picture).area(), {0, frame, whole()});
    steps = 0;
    stillness.clear();
    shifts = {};
  }

  // A frame that stands still where the reference has only noise is no further from it than the others.
  void read_repeats() {
    std::vector<Stillness> by_error = stillness;
    std::ranges::sort(by_error, {}, &Stillness::error);
    const double median = by_error[(by_error.size() - 1) / 2].error;
    Reading& kept = spans.back()[static_cast<size_t>(Probe::repeat)][0];
    int index = frame - static_cast<int>(stillness.size());
    for (const auto& [share, motion, error, error_before] : stillness) {
      const double usual = std::max(error_before, median);
      const double missed = std::min(motion, std::sqrt(std::max(error * error - usual * usual, 0.0)));
      const double value = share * missed / (usual + kExactError);
      if (value > kept.value) kept = {static_cast<float>(value), index, whole()};
      ++index;
    }
  }

  // Flicker has held its largest step, for the frame of that.
  void close_span() {
    const int frames = (frame - 1) % kSpanFrames + 1;
    spans.back()[static_cast<size_t>(Probe::flicker)][0].value =
        static_cast<float>(steps / std::max(frames, kFewestSteps));
    read_repeats();
    for (size_t plane = 0; plane < shifts.size() && shifts[plane].area > 0; ++plane) {
      float& kept = spans.back()[static_cast<size_t>(Probe::shift)][plane].value;
      kept = std::max(kept, static_cast<float>(shifts[plane].samples()));
    }
  }

  void read_blocks(const std::vector<PlaneSums>& planes) {
    const Size grid = divide_up(picture, kCellPixels);
    const PlaceGrid places{divide_up(picture, kTilePixels)};
    for (int row = 0; row < std::max(grid.height - 1, 1); ++row) {
      for (int column = 0; column < std::max(grid.width - 1, 1); ++column) {
        const int x = column * kCellPixels;
        const int y = row * kCellPixels;
        const Place block{x, y, std::min(kBlockPixels, picture.width - x),
                          std::min(kBlockPixels, picture.height - y)};
        const int place = places.place_of(y / kTilePixels * places.tiles.width + x / kTilePixels);
        for (size_t plane = 0; plane < planes.size(); ++plane) {
          const Cell means = block_means(planes[plane].cells, grid, column, row);
          keep(plane == 0 ? Probe::luma_block : Probe::chroma_block, place, std::abs(means.error), block);
          if (plane == 0) keep(Probe::block_error, place, std::sqrt(means.square), block);
        }
      }
    }
  }

  void read_borders(const PlaneSums& luma) {
    const auto [width, height] = picture;
    const int rows = std::min(kBorderLines, height);
    const int columns = std::min(kBorderLines, width);
    const std::array<Place, 4> sides = {{{0, 0, width, rows},
                                         {0, height - rows, width, rows},
                                         {0, 0, columns, height},
                                         {width - columns, 0, columns, height}}};
    for (int side = 0; side < std::ssize(sides); ++side)
      keep(Probe::border, side, std::sqrt(luma.borders[side]), sides[side]);
  }

  void read_time(const PlaneSums& luma, bool is_flat_frame) {
    const auto area = static_cast<double>(picture.area());
    double mean = 0;
    double mean_square = 0;
    for (const Cell& cell : luma.cells) {
      mean += cell.error / area;
      mean_square += cell.square / area;
    }
    if (is_flat_frame && std::abs(mean) < kChanceCodes) mean = 0;
    keep(Probe::level, 0, std::abs(mean), whole());
    if (frame > 0) {
      steps += std::abs(mean - level);
      keep(Probe::flicker, 0, std::abs(mean - level), whole());
    }
    const double followed = luma.motion.square > 0 ? luma.motion.product / luma.motion.square : 1;
    stillness.push_back({std::min(1 - followed / kLeastFollowed, 1.0), std::sqrt(luma.motion.square / area),
                         std::sqrt(mean_square), rms_error});
    level = mean;
    rms_error = std::sqrt(mean_square);
  }

  // Chance can look like a shift in one frame, but hardly through a span.
  void read_shift(const PlaneSums& sums, int plane, Size size) {
    const auto area = static_cast<double>(size.area());
    keep(Probe::shift, plane, kShareOfOneFrame * Shift{sums.across, sums.down, area}.samples(), whole());
    Shift& sum = shifts[plane];
    sum = {sum.across + sums.across, sum.down + sums.down, sum.area + area};
  }
};

Prober::Prober() : state_(std::make_unique<State>()) {}
Prober::~Prober() = default;

void Prober::push(const Frame& reference, const Frame& test) {
  State& state = *state_;
  state.picture = reference.size();
  if (state.frame % kSpanFrames == 0) {
    if (state.frame > 0) state.close_span();
    state.open_span();
  }
  const std::vector<PlaneSums> planes = state.summer.push(reference, test);
  state.read_blocks(planes);
  state.read_borders(planes[0]);
  const bool is_flat = std::ranges::all_of(planes, [&state](const PlaneSums& sums) {
    return sums.across.square() + sums.down.square() <
           kFlatGradient * static_cast<double>(state.picture.area());
  });
  state.is_flat = state.is_flat && is_flat;
  state.read_time(planes[0], is_flat);
  for (int plane = 0; plane < std::ssize(planes); ++plane)
    state.read_shift(planes[plane], plane, reference.plane_size(plane));
  ++state.frame;
}

bool Prober::is_flat() const {
  return state_->is_flat;
}

std::vector<Span> Prober::finish() {
  if (state_->frame > 0) state_->close_span();
  return std::move(state_->spans);
}

}  // namespace vdmcheck::artefact
