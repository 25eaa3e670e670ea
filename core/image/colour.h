#pragma once

#include <array>
#include <string>
#include <string_view>

#include "image/frame.h"

namespace vdmcheck {

enum class Matrix { bt601, bt709, bt2020 };
enum class Range { limited, full };
enum class Primaries { bt709, bt601_525, bt601_625, bt2020, display_p3 };
// `gamma` is a pure power law, whose exponent is Colour::gamma.
enum class Transfer { srgb, bt1886, gamma, pq, hlg };
// Where a subsampled chroma sample lies among the luma samples that it covers.
enum class ChromaSiting { left, centre, top_left };

constexpr bool is_hdr(Transfer transfer) {
  return transfer == Transfer::pq || transfer == Transfer::hlg;
}

// An RGB space that Primaries and Transfer cannot name. Equal profiles are one object, which is never freed.
struct IccProfile {
  std::string name;
  std::string bytes;
};

// How code values become colours. Matrix and siting matter only to Y'CbCr.
struct Colour {
  Matrix matrix = Matrix::bt709;
  Range range = Range::limited;
  Primaries primaries = Primaries::bt709;
  Transfer transfer = Transfer::bt1886;
  double gamma = 2.2;  // light = signal ^ gamma; 1 is linear
  ChromaSiting siting = ChromaSiting::left;
  // If set, R'G'B' must go through it (media/icc_converter.h) to have the primaries and transfer above.
  const IccProfile* profile = nullptr;

  bool operator==(const Colour&) const = default;
};

// All that an analysis needs to know of one side's frames.
struct Signal {
  Size size;
  PixelFormat format;
  Colour colour;

  bool operator==(const Signal&) const = default;
};

std::string_view to_string(Matrix matrix);
std::string_view to_string(Range range);
std::string_view to_string(Primaries primaries);
std::string_view to_string(Transfer transfer);
std::string_view to_string(ChromaSiting siting);

using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;  // rows

Vector3 operator*(const Matrix3& matrix, const Vector3& vector);
Matrix3 inverse(const Matrix3& matrix);

// The shares of R', G' and B' in Y'.
Vector3 luma_weights(Matrix matrix);

// CIE 1931 x and y of white, red, green and blue.
using Chromaticities = std::array<std::array<double, 2>, 4>;
Chromaticities chromaticities_of(Primaries primaries);

// Linear RGB to CIE 1931 XYZ; white is D65 with Y = 1.
Matrix3 rgb_to_xyz(Primaries primaries);

// R'G'B', nominally 0 to 1, is matrix * (codes - zero). A grey frame's one code is the first of the three.
struct CodeToRgb {
  Matrix3 matrix;
  Vector3 zero;
};
CodeToRgb code_to_rgb(PixelFormat format, const Colour& colour);

// Where the first chroma sample lies, in luma samples right of and below the first luma sample.
struct ChromaOrigin {
  double x = 0;
  double y = 0;
};
ChromaOrigin chroma_origin(PixelFormat format, ChromaSiting siting);

}  // namespace vdmcheck
