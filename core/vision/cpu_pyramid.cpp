#include "vision/cpu_pyramid.h"

#include <numeric>

#include "vision/cpu_filters.h"

namespace vdmcheck {

Resampler::Taps::Taps(int from, int to) {
  const Resampling kernel(from, to);
  count = 2 * kernel.radius + 1;
  for (int64_t out = 0; out < to; ++out) {
    const auto nearest = static_cast<int>((2 * out + 1) * from / (2 * int64_t{to}));
    const double position = (static_cast<double>(out) + 0.5) * from / to - 0.5;
    for (int i = nearest - kernel.radius; i <= nearest + kernel.radius; ++i) {
      inputs.push_back(reflect(i, from));
      weights.push_back(static_cast<float>(std::exp(-0.5 * std::pow((i - position) / kernel.sigma, 2))));
    }
    const auto own = std::span(weights).last(count);
    const float total = std::accumulate(own.begin(), own.end(), 0.0F);
    for (float& weight : own) weight /= total;
  }
}

void blur(Strips& strips, const Plane<float>& source, std::span<const float> taps, Plane<float>& result) {
  strips.run(source.height(), [&](const Strip& strip) {
    for (int y = strip.begin; y < strip.end; ++y) {
      const auto most_rows = rows_about<11>(source, y);
      blur_row(std::span(most_rows).subspan((11 - taps.size()) / 2, taps.size()), taps, source.width(),
               strip.scratch.row(0), result.row(y));
    }
  });
}

void Resampler::resample(Strips& strips, const Plane<float>& source, Plane<float>& result) const {
  strips.run(result.height(), [&](const Strip& strip) {
    float* row = strip.scratch.row(0);
    for (int y = strip.begin; y < strip.end; ++y) {
      std::fill_n(row, source.width(), 0.0F);
      for (int tap = y * down_.count; tap < (y + 1) * down_.count; ++tap) {
        mix_rows(std::array<const float*, 2>{row, source.row(down_.inputs[tap])},
                 std::array{1.0F, down_.weights[tap]}, source.width(), row);
      }
      for (int x = 0; x < result.width(); ++x) {
        float sum = 0;
        for (int tap = x * along_.count; tap < (x + 1) * along_.count; ++tap)
          sum += along_.weights[tap] * row[along_.inputs[tap]];
        result.row(y)[x] = sum;
      }
    }
  });
}

void add_levels(const char* stage, const char* channel, const char* side, const Levels& levels,
                std::vector<StagePlane>& stages) {
  for (int level = 0; level < std::ssize(levels); ++level) {
    if (levels[level].height() > 0) stages.push_back({stage, channel, level, side, levels[level].copy()});
  }
}

void expand_row(const Plane<float>& coarse, int y, int width, float* out) {
  expand_row(coarse.row(y / 2), coarse.row(std::min((y + 1) / 2, coarse.height() - 1)), width, out);
}

void expand(Strips& strips, const Plane<float>& coarse, Plane<float>& fine) {
  strips.run(fine.height(), [&](const Strip& strip) {
    for (int y = strip.begin; y < strip.end; ++y) expand_row(coarse, y, fine.width(), fine.row(y));
  });
}

void reduce(Strips& strips, const Plane<float>& fine, Binomial binomial, float gain, Plane<float>& coarse) {
  strips.run(coarse.height(), [&](const Strip& strip) { reduce(strip, fine, binomial, gain, coarse); });
}

void reduce(const Strip& strip, const Plane<float>& fine, Binomial binomial, float gain,
            Plane<float>& coarse) {
  const auto taps = static_cast<size_t>(binomial);
  for (int y = strip.begin; y < strip.end; ++y) {
    float* reduced = gain == 1 ? coarse.row(y) : strip.scratch.row(0);
    const auto five_rows = rows_about<5>(fine, 2 * y);
    const auto rows = std::span(five_rows).subspan((5 - taps) / 2, taps);
    reduce_row(rows, fine.width(), strip.scratch.row(1), reduced);
    if (gain != 1) integrate_row(reduced, gain, coarse.width(), coarse.row(y));
    reflect_margins(coarse.row(y), coarse.width(), 1);
  }
}

}  // namespace vdmcheck
