#include "gate/place_codes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "base/error.h"
#include "vision/places.h"

namespace vdmcheck {
namespace {

constexpr std::string_view kPlaceCodes = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

constexpr auto kCodeCeilings = [] {
  std::array<double, kPlaceCodes.size()> ceilings{};
  double power = 1;
  for (double& ceiling : ceilings) {
    ceiling = (power - 1) / 2;
    power *= 1.1;
  }
  ceilings.back() = std::numeric_limits<double>::infinity();
  return ceilings;
}();

PlaceGrid grid_of(Size picture) {
  return {divide_up(picture, kTilePixels)};
}

Place area_of(int place, Size picture) {
  const PlaceGrid grid = grid_of(picture);
  const int column = place % grid.columns();
  const int row = place / grid.columns();
  return {grid.left(column), grid.top(row),
          std::min(grid.left(column + 1), picture.width) - grid.left(column),
          std::min(grid.top(row + 1), picture.height) - grid.top(row)};
}

}  // namespace

std::string encode_places(const Places& places, Size picture) {
  const PlaceGrid grid = grid_of(picture);
  std::string codes;
  for (int place = 0; place < grid.columns() * grid.rows(); ++place) {
    if (place > 0 && place % grid.columns() == 0) codes += ' ';
    const auto* ceiling = std::lower_bound(kCodeCeilings.begin(), kCodeCeilings.end(), places[place]);
    codes += kPlaceCodes[ceiling - kCodeCeilings.begin()];
  }
  return codes;
}

bool are_place_codes(std::string_view codes, Size picture) {
  return std::ranges::equal(codes, encode_places({}, picture), [](char code, char blank) {
    return blank == ' ' ? code == ' ' : kPlaceCodes.find(code) != std::string_view::npos;
  });
}

Places decode_places(std::string codes) {
  std::erase(codes, ' ');
  Places places{};
  std::ranges::transform(codes, places.begin(), [](char code) {
    return std::nextafter(static_cast<float>(kCodeCeilings.at(kPlaceCodes.find(code))), 0.0F);
  });
  return places;
}

std::optional<PlaceFailure> check_places(const Measurement& measurement, const Record& recorded,
                                         Tolerance tolerance) {
  if (!recorded.frame_places.empty() && measurement.places.size() != recorded.frame_places.size())
    throw Error("places were measured in {} of {} frames", measurement.places.size(), recorded.frames);
  PlaceFailure failure{};
  double furthest = 0;
  for (size_t frame = 0; frame < recorded.frame_places.size(); ++frame) {
    const int failed_before = failure.places;
    std::string codes = recorded.frame_places[frame];
    std::erase(codes, ' ');
    for (int place = 0; place < std::ssize(codes); ++place) {
      Check check = check_tolerance(Metric::jnd_tile, measurement.places.at(frame)[place],
                                    kCodeCeilings.at(kPlaceCodes.find(codes[place])), tolerance);
      if (check.passed) continue;
      ++failure.places;
      const double excess = check.value - check.bound - check.allowance;
      if (excess <= furthest) continue;
      furthest = excess;
      check.worst_frame = static_cast<int>(frame);
      check.place = area_of(place, recorded.size);
      failure.check = check;
    }
    if (failure.places > failed_before) ++failure.frames;
  }
  if (failure.places == 0) return std::nullopt;
  return failure;
}

}  // namespace vdmcheck
