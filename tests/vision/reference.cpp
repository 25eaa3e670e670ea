#include "vision/reference.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "vision/display_model.h"
#include "vision/pyramid.h"

namespace vdmcheck::reference {
namespace {

int mirror(int index, int count) {
  if (count == 1) return 0;
  while (index < 0 || index >= count) index = index < 0 ? -index : 2 * (count - 1) - index;
  return index;
}

template <class Sample>
double bilinear(const Sample& sample, Size size, double x, double y) {
  x = std::clamp(x, 0.0, size.width - 1.0);
  y = std::clamp(y, 0.0, size.height - 1.0);
  const auto along = [&](double row) {
    return std::lerp(sample(static_cast<int>(std::floor(x)), static_cast<int>(row)),
                     sample(static_cast<int>(std::ceil(x)), static_cast<int>(row)), x - std::floor(x));
  };
  return std::lerp(along(std::floor(y)), along(std::ceil(y)), y - std::floor(y));
}

Vector3 signal_at(const Frame& frame, const Colour& colour, const CodeToRgb& to_rgb, int x, int y) {
  const PixelFormat format = frame.format();
  const ChromaOrigin origin = chroma_origin(format, colour.siting);
  Vector3 codes = {frame.sample(0, x, y) - to_rgb.zero[0], 0, 0};
  for (int plane = 1; plane < format.plane_count(); ++plane) {
    codes[plane] = bilinear([&](int i, int j) -> double { return frame.sample(plane, i, j); },
                            frame.plane_size(plane), (x - origin.x) / (1 << format.chroma_shift_x),
                            (y - origin.y) / (1 << format.chroma_shift_y)) -
                   to_rgb.zero[plane];
  }
  Vector3 rgb = to_rgb.matrix * codes;
  for (double& value : rgb) value = std::clamp(value, 0.0, 1.0);
  return rgb;
}

double hlg_scene(double v) {
  return v <= 0.5 ? v * v / 3 : (std::exp((v - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

double primary_nits(const Vector3& rgb, int primary, const Colour& colour, const Vector3& luminance,
                    const Display& display) {
  const double v = rgb[primary];
  const double range = display.peak_nits - display.black_nits;
  const double black = std::max<double>(display.black_nits, kDarkestNits);
  switch (colour.transfer) {
    case Transfer::srgb:
      return black + range * (v < 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4));
    case Transfer::bt1886: {
      const double white_root = std::pow(display.peak_nits, 1 / 2.4);
      const double black_root = std::pow(display.black_nits, 1 / 2.4);
      return kDarkestNits + std::pow(white_root - black_root, 2.4) *
                                std::pow(v + black_root / (white_root - black_root), 2.4);
    }
    case Transfer::gamma:
      return black + range * std::pow(v, colour.gamma);
    case Transfer::pq: {
      const double root = std::pow(v, 1 / 78.84375);
      const double ratio = std::max(root - 0.8359375, 0.0) / (18.8515625 - 18.6875 * root);
      return black + std::min(range, 10000 * std::pow(ratio, 1 / 0.1593017578125));
    }
    case Transfer::hlg: {
      const double gamma = std::max(1.0, 1.2 + 0.42 * std::log10(display.peak_nits / 1000));
      const double lift = std::sqrt(3 * std::pow(display.black_nits / display.peak_nits, 1 / gamma));
      double scene = 0;
      for (int i = 0; i < 3; ++i) scene += luminance[i] * hlg_scene((1 - lift) * rgb[i] + lift);
      return kDarkestNits + display.peak_nits * std::pow(scene, gamma - 1) * hlg_scene((1 - lift) * v + lift);
    }
  }
  return std::nan("");
}

// The mean of the highest `share` is the least, over all t, of t + mean(max(value - t, 0)) / share. Sharing
// each value between two bin edges comes to the same as trying only the edges for t. Only a mean of the whole
// map has an exponent here.
double tail_mean(const Image& map, double share, double exponent) {
  if (share == 1) {
    double sum = 0;
    for (const double value : map.samples()) sum += std::pow(value, exponent);
    return std::pow(sum / static_cast<double>(map.samples().size()), 1 / exponent);
  }
  const auto bound = [&](int edge) {
    double excess = 0;
    for (const double value : map.samples()) excess += std::max(value - bin_edge(edge), 0.0);
    return bin_edge(edge) + excess / (share * static_cast<double>(map.samples().size()));
  };
  int low = 0;
  for (int high = kBinCount; low < high;) {  // the bound is convex
    const int middle = (low + high) / 2;
    if (bound(middle + 1) < bound(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return bound(low);
}

double visibility(const Image& map, int pixel_step, double fovea_pixels, double summation) {
  const MapLayout layout{map.size(), pixel_step};
  const int cell = layout.cell_samples();
  const std::vector<float> taps = fovea_taps(layout, fovea_pixels);
  const int radius = static_cast<int>(taps.size() / 2);
  const Image summands = each([&](double jnd) { return std::pow(jnd, summation); }, map);
  const auto patch = [&](const Image& image, int centre, int length, const auto& sample) {
    double sum = 0;
    for (int i = std::max(0, (centre - radius) * cell); i < std::min(length, (centre + radius + 1) * cell);
         ++i) {
      sum += taps[i / cell - centre + radius] * sample(image, i);
    }
    return sum;
  };
  const Image rows({layout.cells().width, map.size().height}, [&](int x, int y) {
    return patch(summands, x, map.size().width, [y](const Image& image, int i) { return image(i, y); });
  });
  const Image patches(layout.cells(), [&](int x, int y) {
    return patch(rows, y, map.size().height, [x](const Image& image, int i) { return image(x, i); });
  });
  return std::pow(std::ranges::max(patches.samples()), 1 / summation);
}

std::vector<Tile> all_tiles(const Image& map, int pixel_step, double summation) {
  const int side = kTilePixels / pixel_step;
  std::vector<Tile> tiles;
  for (int top = 0; top < map.size().height; top += side) {
    for (int left = 0; left < map.size().width; left += side) {
      const Image tile({std::min(side, map.size().width - left), std::min(side, map.size().height - top)},
                       [&](int x, int y) { return std::pow(map(left + x, top + y), summation); });
      const double mean =
          std::reduce(tile.samples().begin(), tile.samples().end()) / static_cast<double>(tile.size().area());
      const auto jnd = static_cast<float>(std::pow(mean, 1 / summation));
      tiles.push_back({left * pixel_step, top * pixel_step, RankedTile::of(jnd, 0).jnd()});
    }
  }
  return tiles;
}

Places worst_by_place(const std::vector<Tile>& tiles) {
  const int width = tiles.back().x + kTilePixels;
  const int height = tiles.back().y + kTilePixels;
  const int columns = std::min(width / kTilePixels, kPlaceColumns);
  const int rows = std::min(height / kTilePixels, kPlaceRows);
  Places places{};
  for (const Tile& tile : tiles) {
    float& place = places.at(tile.y * rows / height * columns + tile.x * columns / width);
    place = std::max(place, static_cast<float>(tile.jnd));
  }
  return places;
}

std::array<Tile, kWorstRegions> worst_tiles(std::vector<Tile> tiles) {
  std::ranges::stable_sort(tiles, std::greater(), &Tile::jnd);
  std::array<Tile, kWorstRegions> worst{};
  std::copy_n(tiles.begin(), std::min(tiles.size(), worst.size()), worst.begin());
  return worst;
}

Image combine(const Image& luma, const Image& chroma) {
  return each([](double a, double b) { return std::hypot(a, b); }, luma, chroma);
}

}  // namespace

double Image::operator()(int x, int y) const {
  return samples_[static_cast<size_t>(mirror(y, size_.height)) * size_.width + mirror(x, size_.width)];
}

Plane<float> Image::plane() const {
  Plane<float> plane(size_);
  for (int y = 0; y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) plane.row(y)[x] = static_cast<float>((*this)(x, y));
  }
  return plane;
}

Image filter(const Image& image, std::span<const float> taps, int step) {
  const int radius = static_cast<int>(taps.size() / 2);
  return Image(divide_up(image.size(), step), [&](int x, int y) {
    double sum = 0;
    for (int j = -radius; j <= radius; ++j) {
      for (int i = -radius; i <= radius; ++i) {
        sum += double{taps[i + radius]} * taps[j + radius] * image(step * x + i, step * y + j);
      }
    }
    return sum;
  });
}

Image expand(const Image& coarse, Size size) {
  return Image(size, [&](int x, int y) { return bilinear(coarse, coarse.size(), x / 2.0, y / 2.0); });
}

Image resample(const Image& image, Size size) {
  const auto along_line = [](int out, int from, int to, const auto& sample) {
    const Resampling kernel(from, to);
    const int nearest = (2 * out + 1) * from / (2 * to);
    double sum = 0;
    double total = 0;
    for (int i = nearest - kernel.radius; i <= nearest + kernel.radius; ++i) {
      const double weight = std::exp(-0.5 * std::pow((i + 0.5 - (out + 0.5) * from / to) / kernel.sigma, 2));
      sum += weight * sample(i);
      total += weight;
    }
    return sum / total;
  };
  return Image(size, [&](int x, int y) {
    return along_line(y, image.size().height, size.height, [&](int j) {
      return along_line(x, image.size().width, size.width, [&](int i) { return image(i, j); });
    });
  });
}

std::array<Image, 3> light(const Frame& frame, const Signal& signal, const Display& display) {
  const Matrix3 to_xyz = rgb_to_xyz(signal.colour.primaries);
  const CodeToRgb to_rgb = code_to_rgb(signal.format, signal.colour);
  std::vector<Vector3> pixels;
  for (int y = 0; y < signal.size.height; ++y) {
    for (int x = 0; x < signal.size.width; ++x) {
      const Vector3 rgb = signal_at(frame, signal.colour, to_rgb, x, y);
      Vector3 nits{};
      for (int i = 0; i < 3; ++i) nits[i] = primary_nits(rgb, i, signal.colour, to_xyz[1], display);
      pixels.push_back(to_xyz * nits);
    }
  }
  std::array<Image, 3> xyz;
  for (int i = 0; i < 3; ++i) {
    xyz[i] = Image(signal.size, [&](int x, int y) { return pixels[y * signal.size.width + x][i]; });
  }
  return xyz;
}

FrameSummary summarise(const Image& luma, const Image& chroma, int pixel_step, double pixels_per_degree,
                       const SummaryParameters& parameters) {
  const Image map = combine(luma, chroma);
  const std::vector<double>& values = map.samples();
  const double pqr_luma = tail_mean(luma, parameters.tail_share, parameters.luma_exponent);
  const double pqr_chroma =
      parameters.chroma_weight * tail_mean(chroma, parameters.tail_share, parameters.chroma_exponent);
  const std::vector<Tile> tiles = all_tiles(map, pixel_step, parameters.summation);
  const double exponent = parameters.pathway_exponent;
  return {.pqr = std::pow(std::pow(pqr_luma, exponent) + std::pow(pqr_chroma, exponent), 1 / exponent),
          .pqr_luma = pqr_luma,
          .pqr_chroma = pqr_chroma,
          .jnd_mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size()),
          .jnd_min = std::ranges::min(values),
          .jnd_max = std::ranges::max(values),
          .visibility =
              visibility(map, pixel_step, parameters.fovea_degrees * pixels_per_degree, parameters.summation),
          .worst_tiles = worst_tiles(tiles),
          .places = worst_by_place(tiles)};
}

JndMaps PlainModel::read_maps() {
  return {maps_.pixel_step, maps_.combined.copy(), maps_.luma.copy(), maps_.chroma.copy()};
}

std::vector<StagePlane> PlainModel::read_stages() {
  std::vector<StagePlane> copies;
  copies.reserve(stages_.size());
  for (const StagePlane& kept : stages_) {
    copies.push_back({kept.stage, kept.channel, kept.level, kept.side, kept.plane.copy()});
  }
  return copies;
}

void PlainModel::keep(const std::string& stage, const std::string& channel, int level,
                      const std::string& side, const Image& image) {
  stages_.push_back({stage, channel, level, side, image.plane()});
}

void PlainModel::finish_frame(const Image& luma, const Image& chroma, int pixel_step,
                              double pixels_per_degree, const SummaryParameters& parameters) {
  maps_ = {pixel_step, combine(luma, chroma).plane(), luma.plane(), chroma.plane()};
  summaries_.push_back(summarise(luma, chroma, pixel_step, pixels_per_degree, parameters));
}

}  // namespace vdmcheck::reference
