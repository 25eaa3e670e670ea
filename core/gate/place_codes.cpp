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

std::string encode_levels(std::span<const float> values, Size layout) {
  std::string codes;
  for (int i = 0; i < layout.area(); ++i) {
    if (i > 0 && i % layout.width == 0) codes += ' ';
    const auto* ceiling = std::lower_bound(kCodeCeilings.begin(), kCodeCeilings.end(), values[i]);
    codes += kPlaceCodes[ceiling - kCodeCeilings.begin()];
  }
  return codes;
}

bool are_level_codes(std::string_view codes, Size layout) {
  const std::string blanks = encode_levels(std::vector<float>(layout.area()), layout);
  return std::ranges::equal(codes, blanks, [](char code, char blank) {
    return blank == ' ' ? code == ' ' : kPlaceCodes.find(code) != std::string_view::npos;
  });
}

}  // namespace

Size place_layout(Size picture) {
  const PlaceGrid grid = grid_of(picture);
  return {grid.columns(), grid.rows()};
}

Place place_area(int place, Size picture) {
  const PlaceGrid grid = grid_of(picture);
  const int column = place % grid.columns();
  const int row = place / grid.columns();
  return {grid.left(column), grid.top(row),
          std::min(grid.left(column + 1), picture.width) - grid.left(column),
          std::min(grid.top(row + 1), picture.height) - grid.top(row)};
}

std::vector<float> decode_levels(std::string_view codes) {
  std::vector<float> values;
  for (const char code : codes) {
    if (code != ' ')
      values.push_back(std::nextafter(static_cast<float>(kCodeCeilings.at(kPlaceCodes.find(code))), 0.0F));
  }
  return values;
}

std::string encode_places(const Places& places, Size picture) {
  return encode_levels(places, place_layout(picture));
}

bool are_place_codes(std::string_view codes, Size picture) {
  return are_level_codes(codes, place_layout(picture));
}

Places decode_places(std::string_view codes) {
  Places places{};
  std::ranges::copy(decode_levels(codes), places.begin());
  return places;
}

ProbeCodes encode_probes(const std::vector<artefact::Span>& spans, Size picture) {
  ProbeCodes codes;
  for (size_t probe = 0; probe < codes.size(); ++probe) {
    for (const artefact::Span& span : spans) {
      std::vector<float> values(span[probe].size());
      std::ranges::transform(span[probe], values.begin(), &artefact::Reading::value);
      codes[probe].push_back(
          encode_levels(values, artefact::layout(static_cast<artefact::Probe>(probe), picture)));
    }
  }
  return codes;
}

bool are_probe_codes(const ProbeCodes& codes, Size picture, size_t frames) {
  for (size_t probe = 0; probe < codes.size(); ++probe) {
    const Size layout = artefact::layout(static_cast<artefact::Probe>(probe), picture);
    if (codes[probe].size() != (frames + artefact::kSpanFrames - 1) / artefact::kSpanFrames) return false;
    for (const std::string& span : codes[probe]) {
      if (!are_level_codes(span, layout)) return false;
    }
  }
  return true;
}

std::vector<artefact::Span> decode_probes(const ProbeCodes& codes) {
  std::vector<artefact::Span> spans(codes.front().size());
  for (size_t probe = 0; probe < codes.size(); ++probe) {
    for (int span = 0; span < std::ssize(spans); ++span) {
      for (const float value : decode_levels(codes[probe][span]))
        spans[span][probe].push_back({value, span * artefact::kSpanFrames});
    }
  }
  return spans;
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
      check.place = place_area(place, recorded.size);
      failure.check = check;
    }
    if (failure.places > failed_before) ++failure.frames;
  }
  if (failure.places == 0) return std::nullopt;
  return failure;
}

}  // namespace vdmcheck
