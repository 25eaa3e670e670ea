#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "calibrate/parabola.h"
#include "calibrate/stimulus.h"

namespace vdmcheck::calibrate {

// Three JPEG encoders that people compared on the same pictures. Each setting has one score, in Elo, for all
// pictures together. elo.csv has `method`, `elo` and `bpp`; pairs.csv has `reference`, `test` and `setting`.
class JpegEncoders {
 public:
  static constexpr std::string_view kAnchor = "libjpeg-turbo";
  static constexpr std::array<std::string_view, 3> kEncoders = {kAnchor, "mozjpeg", "jpegli"};

  // The settings of an encoder whose names end in `sampling`.
  struct Curve {
    std::string_view encoder;
    std::string_view sampling;
  };
  static constexpr std::array kCurves = {Curve{"mozjpeg", ""}, Curve{"jpegli", "444"},
                                         Curve{"jpegli", "420"}};

  // Of the settings' scores, from a parabola in log PQR that is fitted to all but one encoder, or to all.
  struct EloErrors {
    std::vector<double> fitted;
    std::vector<double> left_out;
  };

  explicit JpegEncoders(const std::filesystem::path& folder);

  // By setting: the logarithm of its pictures' mean PQR. The functions below take these.
  std::vector<double> log_pqrs(const MakeModel& make) const;

  EloErrors elo_errors(std::span<const double> log_pqrs, std::optional<std::string_view> left_out) const;
  // Against kAnchor.
  double bd_rate_percent(std::span<const double> log_pqrs, Curve curve) const;

 private:
  struct Pair {
    size_t reference;  // in references_
    Frame test;
  };
  struct Setting {
    std::string name;
    double elo;
    double bits_a_pixel;
    std::vector<Pair> pairs;
  };

  RateCurve rate_curve(std::span<const double> log_pqrs, Curve curve) const;

  std::vector<Frame> references_;
  std::vector<Setting> settings_;
};

}  // namespace vdmcheck::calibrate
