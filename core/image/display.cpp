#include "image/display.h"

#include <vector>

#include "base/error.h"
#include "base/names.h"
#include "image/screen.h"

namespace vdmcheck {

std::span<const Display> named_displays() {
  static const std::vector<Display> displays(built_in_presets().begin(), built_in_presets().end());
  return displays;
}

const Display& find_display(std::string_view name) {
  return find_named("display", name, built_in_presets());
}

void validate(const Display& display) {
  // Written so that NaN fails each test.
  if (!(display.pixels_per_degree >= 4 && display.pixels_per_degree <= 1000)) {
    throw Error("pixels a degree must be from 4 to 1000, not {:g}", display.pixels_per_degree);
  }
  if (!(display.peak_nits >= 0.001 && display.peak_nits <= 100000)) {
    throw Error("peak luminance must be from 0.001 to 100000 cd/m2, not {:g}", display.peak_nits);
  }
  if (!(display.black_nits >= 0 && display.black_nits < display.peak_nits)) {
    throw Error("black luminance must be at least 0 and below the peak of {:g} cd/m2, not {:g}",
                display.peak_nits, display.black_nits);
  }
}

}  // namespace vdmcheck
