#pragma once

#include <optional>
#include <string_view>

#include "image/colour.h"
#include "image/orient.h"

namespace vdmcheck {

struct Curve {
  Transfer transfer = Transfer::srgb;
  double gamma = Colour{}.gamma;  // of Transfer::gamma

  bool operator==(const Curve&) const = default;
};

// What a file says of its colour. What it does not say has no value.
struct ColourTags {
  std::optional<Matrix> matrix;
  std::optional<Range> range;
  std::optional<Primaries> primaries;
  std::optional<Curve> curve;
  std::optional<ChromaSiting> siting;
  const IccProfile* profile = nullptr;  // in place of primaries and curve

  bool operator==(const ColourTags&) const = default;
};

// How a picture stored as CMYK became sRGB.
enum class Inks { none, by_profile, by_formula };

// From the code points of ITU-T H.273. "Unspecified" gives no value; one that is not supported throws Error.
std::optional<Primaries> h273_primaries(int code);
std::optional<Curve> h273_curve(int code);
std::optional<Matrix> h273_matrix(int code);

// Tags the primaries and curve that an RGB or grey profile describes, or else the profile. Throws Error.
void apply_icc_profile(std::string_view profile, ColourTags& tags);
// Likewise, with the curve that `tags` has, or sRGB's.
void apply_chromaticities(const Chromaticities& points, ColourTags& tags);

// The data starts at its TIFF header. A value outside 1 to 8 counts as no tag.
std::optional<Orientation> exif_orientation(std::string_view exif);

}  // namespace vdmcheck
