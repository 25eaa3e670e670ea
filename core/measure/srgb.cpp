#include "measure/srgb.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "media/icc_converter.h"
#include "vision/cpu_light.h"

namespace vdmcheck {
namespace {

constexpr double kHdrWhiteNits = 203;  // ITU-R BT.2408's reference white
constexpr int kShadedRows = 64;

bool is_near_srgb(const Colour& colour) {
  const bool is_wide = colour.primaries == Primaries::bt2020 || colour.primaries == Primaries::display_p3;
  const bool is_other_power = colour.transfer == Transfer::gamma && std::abs(colour.gamma - 2.2) > 0.25;
  return colour.profile == nullptr && !is_wide && !is_other_power;
}

// `to_codes` takes the light of a pixel's three primaries.
template <class ToCodes>
Frame shade(const Frame& frame, const DisplayModel& display, ToCodes to_codes) {
  const int width = frame.size().width;
  Frame picture(frame.size(), {.family = ColourFamily::rgb});
  tbb::parallel_for(tbb::blocked_range(0, frame.size().height, kShadedRows), [&](const auto& band) {
    Plane<float> rows({width, 4});
    const std::array light{rows.row(0), rows.row(1), rows.row(2)};
    for (int y = band.begin(); y < band.end(); ++y) {
      light_row(frame, display, y, rows.row(3), {light[0], light[1], light[2]});
      const std::array shown{picture.row<uint8_t>(0, y), picture.row<uint8_t>(1, y),
                             picture.row<uint8_t>(2, y)};
      for (int x = 0; x < width; ++x) {
        const Rgb codes = to_codes(Vector3{light[0][x], light[1][x], light[2][x]});
        for (int plane = 0; plane < 3; ++plane) shown[plane][x] = codes[plane];
      }
    }
  });
  return picture;
}

Frame show_codes(const Frame& frame, Signal signal) {
  if (signal.format == PixelFormat{.family = ColourFamily::rgb} && signal.colour.range == Range::full &&
      !frame.has_alpha())
    return frame.copy();
  // The light of a linear display whose peak is 255 is the code.
  signal.colour.transfer = Transfer::gamma;
  signal.colour.gamma = 1;
  return shade(frame, DisplayModel(signal, {.peak_nits = 255}), [](const Vector3& codes) {
    const auto rounded = [](double code) { return static_cast<uint8_t>(static_cast<int>(2 * code + 1) / 2); };
    return Rgb{rounded(codes[0]), rounded(codes[1]), rounded(codes[2])};
  });
}

Frame show_light(const Frame& frame, const Signal& signal, double peak_nits, double white_nits) {
  const DisplayModel display(signal, {.peak_nits = peak_nits});
  const Matrix3 from_xyz = inverse(rgb_to_xyz(Primaries::bt709));
  const double top = peak_nits / white_nits;
  return shade(frame, display, [&](const Vector3& nits) {
    const Vector3 light = from_xyz * (display.to_xyz * nits);
    // Reinhard's curve, which takes `top` to 1. It changes nothing if that is 1 already.
    const auto code = [&](double primary) {
      const double level = std::max(primary, 0.0) / white_nits;
      return srgb_code(level * (1 + level / (top * top)) / (1 + level));
    };
    return Rgb{code(light[0]), code(light[1]), code(light[2])};
  });
}

}  // namespace

uint8_t srgb_code(double light) {
  light = std::clamp(light, 0.0, 1.0);
  const double signal = light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  return static_cast<uint8_t>(std::lround(255 * signal));
}

Showing showing_for(const Viewing& viewing) {
  const Colour& first = viewing.reference.colour;
  const Colour& second = viewing.test.colour;
  if (is_hdr(first.transfer) || is_hdr(second.transfer)) return Showing::tone_mapped;
  const bool alike =
      first.primaries == second.primaries && first.transfer == second.transfer && first.gamma == second.gamma;
  return alike && is_near_srgb(first) && is_near_srgb(second) ? Showing::as_coded : Showing::converted;
}

Frame to_srgb(const Frame& frame, const Signal& signal, const Viewing& viewing) {
  const Showing showing = showing_for(viewing);
  if (showing == Showing::as_coded) return show_codes(frame, signal);
  const double peak = viewing.display.peak_nits;
  IccConverter converter(signal);
  return show_light(converter.convert(frame), converter.signal(), peak,
                    showing == Showing::tone_mapped ? std::min(peak, kHdrWhiteNits) : peak);
}

}  // namespace vdmcheck
