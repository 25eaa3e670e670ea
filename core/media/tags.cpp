#include "media/tags.h"

#include <cmath>
#include "base/error.h"
#include "media/numbers.h"

namespace vdmcheck {
namespace {

constexpr int kUnspecified = 2;

// clang-format off
std::optional<Primaries> h273_primaries(int code) {
  switch (code) {  // table 2
    case 1:                    return Primaries::bt709;
    case 5:                    return Primaries::bt601_625;
    case 6: case 7:            return Primaries::bt601_525;
    case 9:                    return Primaries::bt2020;
    case 12:                   return Primaries::display_p3;
    default:                   return std::nullopt;
  }
}

std::optional<Curve> h273_curve(int code) {
  switch (code) {  // table 3
    case 1: case 6: case 7: case 14: case 15:  return Curve{Transfer::bt1886};
    case 4:                                    return Curve{Transfer::gamma, 2.2};
    case 5:                                    return Curve{Transfer::gamma, 2.8};
    case 8:                                    return Curve{Transfer::gamma, 1};
    case 13:                                   return Curve{Transfer::srgb};
    case 16:                                   return Curve{Transfer::pq};
    case 18:                                   return Curve{Transfer::hlg};
    default:                   return std::nullopt;
  }
}

std::optional<Matrix> h273_matrix(int code) {
  switch (code) {  // table 4
    case 1:            return Matrix::bt709;
    case 5: case 6:    return Matrix::bt601;
    case 9:            return Matrix::bt2020;
    default:                   return std::nullopt;
  }
}
// clang-format on

}  // namespace

// Code 0 is reserved, and writers use it for "unspecified" too.
void tag_h273(int primaries, int transfer, ColourTags& tags) {
  tags.primaries = h273_primaries(primaries);
  if (!tags.primaries && primaries != 0 && primaries != kUnspecified) tags.unsupported.primaries = primaries;
  tags.curve = h273_curve(transfer);
  if (!tags.curve && transfer != 0 && transfer != kUnspecified) tags.unsupported.curve = transfer;
}

void tag_h273_matrix(int matrix, ColourTags& tags) {
  tags.matrix = h273_matrix(matrix);
  if (!tags.matrix && matrix != kUnspecified) tags.unsupported.matrix = matrix;
}

Curve curve_of_gamma(double encoding_exponent) {
  // Rounded, so that 0.45454 and 0.45455 are both 2.2.
  const double gamma = std::round(1e3 / encoding_exponent) / 1e3;
  if (!(gamma >= 0.1 && gamma <= 10))
    throw Error("its gamma of {:g} is not from 0.1 to 10", 1 / encoding_exponent);
  return {Transfer::gamma, gamma};
}

std::optional<uint32_t> tiff_field(std::string_view tiff, uint32_t tag) {
  // TIFF 6.0, section 2: the header points to a counted list of entries.
  constexpr size_t kEntryBytes = 12;
  constexpr uint32_t kLong = 4;
  const std::endian order = tiff.starts_with("II") ? std::endian::little : std::endian::big;
  const size_t list = unsigned_at(tiff, 4, 4, order);
  const size_t count = unsigned_at(tiff, list, 2, order);
  for (size_t i = 0; i < count; ++i) {
    const size_t entry = list + 2 + i * kEntryBytes;
    if (unsigned_at(tiff, entry, 2, order) != tag) continue;
    const size_t width = unsigned_at(tiff, entry + 2, 2, order) == kLong ? 4 : 2;
    const bool is_inline = width * unsigned_at(tiff, entry + 4, 4, order) <= 4;
    return unsigned_at(tiff, is_inline ? entry + 8 : unsigned_at(tiff, entry + 8, 4, order), width, order);
  }
  return std::nullopt;
}

std::optional<Orientation> exif_orientation(std::string_view exif) {
  constexpr uint32_t kOrientationTag = 0x112;
  const uint32_t orientation = tiff_field(exif, kOrientationTag).value_or(0);
  if (orientation < 1 || orientation > 8) return std::nullopt;
  return static_cast<Orientation>(orientation);
}

}  // namespace vdmcheck
