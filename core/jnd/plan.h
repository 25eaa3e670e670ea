#pragma once

#include <array>
#include <span>
#include <vector>

#include "jnd/parameters.h"
#include "vision/model.h"
#include "vision/pyramid.h"

// What the parameters of any version come to for one Viewing. Every backend follows the same plan.

namespace vdmcheck::jnd {

// The pathways, which index arrays of two.
enum Pathway { kLuma, kChroma };

enum class BandKind {
  luma_spatial,
  luma_temporal,
  luma_mean,
  luma_transient,  // spatial contrast of what changes
  chroma_spatial,
  chroma_mean,
};

// Keeps the logarithm of no contrast finite.
constexpr float kLeastContrast = 1e-12F;

// One term of a mask: the activity of a band.
struct Masker {
  size_t band;
  double gain;
};
constexpr size_t kMostMaskers = 3;

// A first-order filter in time. Its state moves by `gain` towards the input, and is read at `share` of that
// step. A high-pass gives the input less that reading.
struct TimeFilter {
  double gain;
  double share;
  bool is_high_pass = false;
};

// One or two signed contrasts at one level.
struct Band {
  BandKind kind;
  int level;
  std::array<double, 2> weights;  // one is 0 in a band of one contrast
  Transducer transducer;
  double dark = 0;          // compressed; luma only
  double root_dark = 0;     // the root of the luminance below which sensitivity goes as the root of the light
  double added_weight = 1;  // in `jnd3`, of contrast that the test adds to a sample

  // A frequency that lies between two levels has a band at each, with shares that sum to 1.
  double share = 1;

  std::vector<TimeFilter> time_filters;  // in series, on its level of luma
  std::vector<Masker> maskers;
  int finest_masked_level = level;  // its activity is needed from its own level down to this

  bool is_spatial() const { return kind == BandKind::luma_spatial || kind == BandKind::chroma_spatial; }
  Pathway pathway() const { return kind >= BandKind::chroma_spatial ? kChroma : kLuma; }
  const char* name() const;
};

// From the light of the primaries to the model's three planes.
struct Encoding {
  Encoding(Primaries primaries, double luma_compression, double chroma_dark);

  Vector3 luminance;
  Vector3 denominator{};  // X + 15 Y + 3 Z
  // The numerators of u' and v' less white's, times 1300, in R - G and B - G: exactly 0 for any grey.
  std::array<double, 2> u{};
  std::array<double, 2> v{};
  double compression;
  double chroma_dark_nits;
};

// The gains of the pyramid's recursive filters in time. A gain of 1 has no memory.
struct TimeGains {
  double luma(size_t level) const { return level < finest_luma.size() ? finest_luma[level] : 1; }

  std::array<double, 4> finest_luma{1, 1, 1, 1};
  double chroma = 1;  // at its first level
};

struct Plan {
  Size size(int level) const { return level_size(picture, level); }
  // Of the difference that the bands of a level give.
  Size pooled_size(int level) const { return size(level + pooling); }
  MapLayout map() const { return {pooled_size(0), 1 << pooling}; }
  // The first frame has been on the screen for ever, and so has a still.
  TimeGains gains(bool first_frame) const { return first_frame ? TimeGains{} : running_gains; }
  int first_level(Pathway pathway) const { return pathway == kChroma ? first_chroma_level : 0; }

  // Keeps the band if it has a weight, and there is something for it to see.
  void add(const Band& band, const Viewing& viewing);

  Size picture;
  std::array<Encoding, kSides> encodings;
  TimeGains running_gains;
  int pooling;                 // how many levels above its band a difference lies
  int first_chroma_level;      // at which light becomes u* and v*
  bool may_fit_curve = false;  // the CPU then takes light from a FittedCurve, where one is near enough
  double loss_weight;
  double sign_weight = 1;
  double reference_share = 1;
  SummaryParameters summary;
  std::vector<Band> bands;
  std::array<int, 2> levels{2, 2};  // of each pathway's pyramid
};

// How far `to_cpd` lies below `from_cpd`.
double octaves_down(double from_cpd, double to_cpd);

// The level, and its fraction, that answers this frequency best.
double level_of(double cpd, const Display& display);
double frequency_of(int level, const Display& display);

// `weights` lie an octave apart, as in a Sensitivity.
double weight_at(std::span<const double> weights, double finest_cpd, double cpd);

// The gain that gives slow changes the response of this time constant, whatever the frame rate. 1 for a
// still.
double low_pass_gain(double seconds, double frames_per_second);

// Half-way through its step, a trailing mean leaves high rates equal at every frame rate.
TimeFilter trailing_mean(double seconds, double frames_per_second);

// The channels of the pyramid and difference stages.
constexpr std::array<const char*, 3> kPlaneNames = {"luma", "u", "v"};
constexpr std::array<const char*, 2> kPathwayNames = {"luma", "chroma"};

}  // namespace vdmcheck::jnd
