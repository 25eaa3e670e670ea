#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "image/colour.h"
#include "image/orient.h"

namespace vdmcheck {

struct Curve {
  Transfer transfer = Transfer::srgb;
  double gamma = Colour{}.gamma;  // of Transfer::gamma

  bool operator==(const Curve&) const = default;
};

// Code points of ITU-T H.273 that cannot be shown. They are an error unless a declared value outranks them.
struct UnsupportedTags {
  std::optional<int> matrix;
  std::optional<int> primaries;
  std::optional<int> curve;
  std::optional<int> siting;

  bool operator==(const UnsupportedTags&) const = default;
};

// What a file says of its colour. What it does not say has no value.
struct ColourTags {
  std::optional<Matrix> matrix;
  std::optional<Range> range;
  std::optional<Primaries> primaries;
  std::optional<Curve> curve;
  std::optional<ChromaSiting> siting;
  const IccProfile* profile = nullptr;  // in place of primaries and curve
  UnsupportedTags unsupported;

  bool operator==(const ColourTags&) const = default;
};

// How a picture stored as CMYK became sRGB.
enum class Inks { none, by_profile, by_formula };

// From the code points of ITU-T H.273. "Unspecified" gives no value.
void tag_h273(int primaries, int transfer, ColourTags& tags);
void tag_h273_matrix(int matrix, ColourTags& tags);

// From the exponent that encodes, as PNG and JPEG XL store it. Throws Error if it is absurd.
Curve curve_of_gamma(double encoding_exponent);

// Tags the primaries and curve that an RGB or grey profile describes, or else the profile. Throws Error.
void apply_icc_profile(std::string_view profile, ColourTags& tags);
// Likewise, with the curve that `tags` has, or sRGB's.
void apply_chromaticities(const Chromaticities& points, ColourTags& tags);

// Its name, and a hash that tells it from others.
std::string profile_identity(const IccProfile& profile);

// The first value of a field of whole numbers, in the first directory of a TIFF file or of Exif data.
std::optional<uint32_t> tiff_field(std::string_view tiff, uint32_t tag);

// The data starts at its TIFF header. A value outside 1 to 8 counts as no tag.
std::optional<Orientation> exif_orientation(std::string_view exif);

}  // namespace vdmcheck
