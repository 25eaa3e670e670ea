#include "explore/artefacts.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "image/plane.h"

namespace vdmcheck::explore {
namespace {

constexpr std::array<ArtefactInfo, kArtefacts> kArtefactTable = {{
    {Artefact::blur, "blur", "Blur", "pixels", 8, 0.002},
    {Artefact::noise, "noise", "Noise", "codes", 30, 0.01},
    {Artefact::chroma, "chroma", "Chroma subsampling", "extra samples", 15, 0.005},
    {Artefact::blocking, "blocking", "JPEG blocking", "× quality 50", 10, 0.002},
    {Artefact::banding, "banding", "Banding", "extra codes", 31, 0.01},
}};

constexpr int kDctSide = 8;
using DctBlock = std::array<std::array<float, kDctSide>, kDctSide>;

// ITU-T T.81, tables K.1 and K.2.
// clang-format off
constexpr DctBlock kLumaSteps = {{
    {16, 11, 10, 16, 24, 40, 51, 61}, {12, 12, 14, 19, 26, 58, 60, 55},
    {14, 13, 16, 24, 40, 57, 69, 56}, {14, 17, 22, 29, 51, 87, 80, 62},
    {18, 22, 37, 56, 68, 109, 103, 77}, {24, 35, 55, 64, 81, 104, 113, 92},
    {49, 64, 78, 87, 103, 121, 120, 101}, {72, 92, 95, 98, 112, 100, 103, 99}}};
constexpr DctBlock kChromaSteps = {{
    {17, 18, 24, 47, 99, 99, 99, 99}, {18, 21, 26, 66, 99, 99, 99, 99},
    {24, 26, 56, 99, 99, 99, 99, 99}, {47, 66, 99, 99, 99, 99, 99, 99},
    {99, 99, 99, 99, 99, 99, 99, 99}, {99, 99, 99, 99, 99, 99, 99, 99},
    {99, 99, 99, 99, 99, 99, 99, 99}, {99, 99, 99, 99, 99, 99, 99, 99}}};
// clang-format on

// JPEG's weights of red and blue in luma: ITU-T T.871.
constexpr float kRedWeight = 0.299F;
constexpr float kBlueWeight = 0.114F;
constexpr float kGreenWeight = 1 - kRedWeight - kBlueWeight;
constexpr float kMidCode = 128;

// Y' and any Cb and Cr, in 8-bit codes less kMidCode.
using Components = std::vector<Plane<float>>;

// Of a value below 2^22. Unlike std::round, it needs no call on any processor.
float nearest_whole(float value) {
  constexpr float kUnitSpacing = 3 << 22;
  return value + kUnitSpacing - kUnitSpacing;
}

template <class Work>
void for_each_row(const Plane<float>& plane, const Work& work) {
  tbb::parallel_for(0, plane.height(), work);
}

// `mix` takes and changes the three components of a pixel.
template <class Mix>
void mix_components(Components& planes, Mix mix) {
  for_each_row(planes[0], [&](int y) {
    const std::array rows{planes[0].row(y), planes[1].row(y), planes[2].row(y)};
    for (int x = 0, width = planes[0].width(); x < width; ++x) mix(rows[0][x], rows[1][x], rows[2][x]);
  });
}

template <class Code>
Components to_components(const Frame& frame) {
  const float unit = std::ldexp(1.0F, 8 - frame.format().bit_depth);
  Components planes;
  for (int index = 0; index < frame.format().plane_count(); ++index) {
    Plane<float>& plane = planes.emplace_back(frame.plane_size(index));
    for_each_row(plane, [&](int y) {
      std::transform(frame.row<Code>(index, y), frame.row<Code>(index, y) + plane.width(), plane.row(y),
                     [unit](Code code) { return code * unit - kMidCode; });
    });
  }
  if (frame.format().family != ColourFamily::rgb) return planes;
  mix_components(planes, [](float& first, float& second, float& third) {
    const float luma = kRedWeight * first + kGreenWeight * second + kBlueWeight * third;
    second = (third - luma) * (0.5F / (1 - kBlueWeight));
    third = (first - luma) * (0.5F / (1 - kRedWeight));
    first = luma;
  });
  return planes;
}

template <class Code>
void store_components(Components& planes, Frame& frame) {
  if (frame.format().family == ColourFamily::rgb) {
    mix_components(planes, [](float& first, float& second, float& third) {
      const float red = first + third * (2 * (1 - kRedWeight));
      third = first + second * (2 * (1 - kBlueWeight));
      second = (first - kRedWeight * red - kBlueWeight * third) * (1 / kGreenWeight);
      first = red;
    });
  }
  const float codes = std::ldexp(1.0F, frame.format().bit_depth - 8);
  const int most = frame.format().max_code();
  for (int index = 0; index < std::ssize(planes); ++index) {
    const Plane<float>& plane = planes[index];
    for_each_row(plane, [&](int y) {
      std::transform(plane.row(y), plane.row(y) + plane.width(), frame.row<Code>(index, y), [=](float value) {
        return static_cast<Code>(
            std::clamp(static_cast<int>(nearest_whole((value + kMidCode) * codes)), 0, most));
      });
    });
  }
}

std::vector<float> gaussian_taps(double deviation) {
  const int radius = static_cast<int>(std::ceil(3 * deviation));
  std::vector<float> taps;
  for (int i = -radius; i <= radius; ++i)
    taps.push_back(static_cast<float>(std::exp(-0.5 * i * i / (deviation * deviation))));
  const float sum = std::reduce(taps.begin(), taps.end());
  for (float& tap : taps) tap /= sum;
  return taps;
}

void add_scaled_row(const float* row, float weight, int width, float* sum) {
  for (int x = 0; x < width; ++x) sum[x] += weight * row[x];
}

void add_blur(Plane<float>& plane, double across, double down) {
  const std::vector<float> row_taps = gaussian_taps(across);
  const std::vector<float> column_taps = gaussian_taps(down);
  const int margin = static_cast<int>(row_taps.size() / 2);
  const int width = plane.width();
  Plane<float> blurred(plane.size());
  for_each_row(plane, [&](int y) {
    std::vector<float> row(width + 2 * margin);
    int from = y - static_cast<int>(column_taps.size() / 2);
    for (const float tap : column_taps)
      add_scaled_row(plane.row(std::clamp(from++, 0, plane.height() - 1)), tap, width, &row[margin]);
    std::fill_n(row.begin(), margin, row[margin]);
    std::fill_n(row.rbegin(), margin, row[margin + width - 1]);
    for (size_t i = 0; i < row_taps.size(); ++i) add_scaled_row(&row[i], row_taps[i], width, blurred.row(y));
  });
  plane = std::move(blurred);
}

// The sum of a random word's four parts is near to a Gaussian. The words are SplitMix64's.
void add_noise(Plane<float>& plane, float deviation, int seed) {
  const float scale = deviation * std::numbers::sqrt3_v<float> / 0x10000;
  for_each_row(plane, [&](int y) {
    uint64_t state = (static_cast<uint64_t>(seed) << 20 | static_cast<uint64_t>(y)) * 0xd1342543de82ef95;
    for (float& value : std::span(plane.row(y), plane.width())) {
      uint64_t word = state += 0x9e3779b97f4a7c15;
      word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
      word = (word ^ word >> 27) * 0x94d049bb133111eb;
      word ^= word >> 31;
      const auto sum =
          static_cast<int>((word & 0xffff) + (word >> 16 & 0xffff) + (word >> 32 & 0xffff) + (word >> 48));
      value += scale * static_cast<float>(sum - 2 * 0xffff);
    }
  });
}

// Adds to `sum` each square's mean, times `weight`.
void add_square_means(const Plane<float>& plane, int side, float weight, Plane<float>& sum) {
  tbb::parallel_for(0, divide_up(plane.height(), side), [&](int band) {
    const int top = band * side;
    const int rows = std::min(side, plane.height() - top);
    std::vector<float> means(plane.width());
    for (int y = top; y < top + rows; ++y)
      add_scaled_row(plane.row(y), 1.0F / static_cast<float>(rows), plane.width(), means.data());
    for (int left = 0; left < plane.width(); left += side) {
      const std::span square(&means[left], std::min(side, plane.width() - left));
      std::ranges::fill(square,
                        std::reduce(square.begin(), square.end()) / static_cast<float>(square.size()));
    }
    for (int y = top; y < top + rows; ++y) add_scaled_row(means.data(), weight, plane.width(), sum.row(y));
  });
}

// A side that is not whole mixes the two nearest.
void add_subsampling(Plane<float>& plane, double side) {
  const int smaller = static_cast<int>(side);
  const auto share = static_cast<float>(side - smaller);
  Plane<float> mixed(plane.size());
  add_square_means(plane, smaller, 1 - share, mixed);
  add_square_means(plane, smaller + 1, share, mixed);
  plane = std::move(mixed);
}

DctBlock matrix_product(const DctBlock& left, const DctBlock& right) {
  DctBlock product{};
  for (int y = 0; y < kDctSide; ++y) {
    for (int i = 0; i < kDctSide; ++i)
      add_scaled_row(right[i].data(), left[y][i], kDctSide, product[y].data());
  }
  return product;
}

void add_blocking(Plane<float>& plane, const DctBlock& steps, float scale) {
  DctBlock basis{};
  DctBlock transposed{};
  for (int u = 0; u < kDctSide; ++u) {
    for (int x = 0; x < kDctSide; ++x) {
      const double cosine = std::cos((2 * x + 1) * u * std::numbers::pi / (2 * kDctSide));
      basis[u][x] = transposed[x][u] =
          static_cast<float>(cosine * std::sqrt((u == 0 ? 1.0 : 2.0) / kDctSide));
    }
  }
  tbb::parallel_for(0, plane.height(), kDctSide, [&](int top) {
    for (int left = 0; left < plane.width(); left += kDctSide) {
      DctBlock block{};
      for (int y = 0; y < kDctSide; ++y) {
        const float* row = plane.row(std::min(top + y, plane.height() - 1));
        for (int x = 0; x < kDctSide; ++x) block[y][x] = row[std::min(left + x, plane.width() - 1)];
      }
      block = matrix_product(matrix_product(basis, block), transposed);
      for (int v = 0; v < kDctSide; ++v) {
        for (int u = 0; u < kDctSide; ++u)
          block[v][u] = nearest_whole(block[v][u] / (scale * steps[v][u])) * scale * steps[v][u];
      }
      block = matrix_product(matrix_product(transposed, block), basis);
      for (int y = 0; y < std::min(kDctSide, plane.height() - top); ++y)
        std::copy_n(block[y].begin(), std::min(kDctSide, plane.width() - left), plane.row(top + y) + left);
    }
  });
}

void add_banding(Plane<float>& plane, float step) {
  for_each_row(plane, [&](int y) {
    for (float& value : std::span(plane.row(y), plane.width())) value = nearest_whole(value / step) * step;
  });
}

}  // namespace

std::span<const ArtefactInfo, kArtefacts> artefact_table() {
  return kArtefactTable;
}

Frame with_artefacts(const Frame& frame, const Strengths& strengths, int index) {
  Frame result = frame.copy();
  if (strengths == Strengths{}) return result;
  const auto [blur, noise, chroma, blocking, banding] = strengths;
  const PixelFormat format = frame.format();
  const bool is_deep = format.bit_depth > 8;
  Components planes = is_deep ? to_components<uint16_t>(frame) : to_components<uint8_t>(frame);
  for (Plane<float>& plane : planes) {
    const bool is_luma = &plane == planes.data();
    if (blur > 0)
      add_blur(plane, std::ldexp(blur, is_luma ? 0 : -format.chroma_shift_x),
               std::ldexp(blur, is_luma ? 0 : -format.chroma_shift_y));
    if (noise > 0 && is_luma) add_noise(plane, static_cast<float>(noise), index);
    if (chroma > 0 && !is_luma) add_subsampling(plane, 1 + chroma);
    if (blocking > 0) add_blocking(plane, is_luma ? kLumaSteps : kChromaSteps, static_cast<float>(blocking));
    if (banding > 0 && is_luma)
      add_banding(plane, std::ldexp(1.0F, 8 - format.bit_depth) + static_cast<float>(banding));
  }
  is_deep ? store_components<uint16_t>(planes, result) : store_components<uint8_t>(planes, result);
  return result;
}

}  // namespace vdmcheck::explore
