#include "vision/display_model.h"

#include <algorithm>
#include <cmath>

namespace vdmcheck {

DisplayModel::DisplayModel(const Signal& signal, const Display& display)
    : format(signal.format),
      origin(chroma_origin(signal.format, signal.colour.siting)),
      to_rgb(code_to_rgb(signal.format, signal.colour)),
      to_xyz(rgb_to_xyz(signal.colour.primaries)),
      gain_nits(display.peak_nits - display.black_nits),
      floor_nits(std::max<double>(display.black_nits, kDarkestNits)) {
  switch (signal.colour.transfer) {
    case Transfer::srgb:  // IEC 61966-2-1
      knee = 0.04045;
      slope = 1 / 12.92;
      scale = 1 / 1.055;
      offset = 0.055 / 1.055;
      exponent = 2.4;
      break;
    case Transfer::bt1886:  // ITU-R BT.1886 lifts the signal, not the light, to reach the display's black
      exponent = 2.4;
      offset = std::pow(display.black_nits / display.peak_nits, 1 / exponent);
      scale = 1 - offset;
      gain_nits = display.peak_nits;
      floor_nits = kDarkestNits;
      break;
    case Transfer::gamma:
      exponent = signal.colour.gamma;
      break;
    case Transfer::pq:  // absolute light, clipped at the display's peak
      curve = CurveShape::pq;
      break;
    case Transfer::hlg:  // ITU-R BT.2100, note 5f; the formula is not meant for dim displays
      curve = CurveShape::hlg;
      exponent = std::max(1.0, 1.2 + 0.42 * std::log10(display.peak_nits / 1000));
      // Table 5, since BT.2100-2: black is a lift of the signal.
      offset = std::sqrt(3 * std::pow(display.black_nits / display.peak_nits, 1 / exponent));
      scale = 1 - offset;
      gain_nits = display.peak_nits;
      floor_nits = kDarkestNits;
      break;
  }
}

}  // namespace vdmcheck
