#pragma once

#include <array>
#include <span>
#include <vector>

#include "jnd/parameters.h"
#include "vision/model.h"
#include "vision/pyramid.h"

// What the parameters come to for one Viewing. Every backend follows the same plan.

namespace vdmcheck::jnd {

// The pathways, which index arrays of two.
enum Pathway { kLuma, kChroma };

enum class BandKind { luma_spatial, luma_temporal, luma_mean, chroma_spatial, chroma_mean };

// Keeps the logarithm of no contrast finite.
constexpr float kLeastContrast = 1e-12F;

// One term of a mask: the activity of a band at the same level or a coarser one.
struct Masker {
  size_t band;
  double gain;
};
constexpr size_t kMostMaskers = 3;

// One or two signed contrasts at one level. Its mask and its difference lie one level coarser.
struct Band {
  BandKind kind;
  int level;
  std::array<double, 2> weights;  // the second is 0 in a band of one contrast
  Transducer transducer;
  double dark = 0;  // compressed; luma only

  // A frequency that lies between two levels has a band at each, with shares that sum to 1.
  double share = 1;

  std::vector<Masker> maskers;      // itself among them
  int finest_masked_level = level;  // its activity is needed from its own level down to this

  bool is_spatial() const { return kind == BandKind::luma_spatial || kind == BandKind::chroma_spatial; }
  Pathway pathway() const { return kind >= BandKind::chroma_spatial ? kChroma : kLuma; }
};

// From the light of the primaries to the model's three planes.
struct Encoding {
  Vector3 luminance;
  Vector3 denominator;  // X + 15 Y + 3 Z
  // The numerators of u' and v' less white's, times 1300, in R - G and B - G: exactly 0 for any grey.
  std::array<double, 2> u;
  std::array<double, 2> v;
  double compression;
  double chroma_dark_nits;
};

// The gains of the recursive filters in time. A gain of 1 has no memory.
struct TimeGains {
  double luma(size_t level) const { return level < 2 ? fine_luma : level < 4 ? coarse_luma : 1; }

  double fine_luma = 1;
  double coarse_luma = 1;
  double chroma = 1;  // at level 0
  double late = 1;
};

struct Plan {
  Plan(const Viewing& viewing, const Parameters& parameters);

  Size size(int level) const { return level_size(picture, level); }
  MapLayout map() const { return {size(1), 2}; }
  // The first frame has been on the screen for ever, and so has a still.
  TimeGains gains(bool first_frame) const { return first_frame ? TimeGains{} : running_gains; }

  Size picture;
  std::array<Encoding, kSides> encodings;
  TimeGains running_gains;
  std::vector<Band> bands;          // only those with a weight
  std::array<int, 2> levels{2, 2};  // of each pathway's pyramid
  double loss_weight;
  double sign_weight;
};

// The channels of the pyramid and difference stages.
constexpr std::array<const char*, 3> kPlaneNames = {"luma", "u", "v"};
constexpr std::array<const char*, 2> kPathwayNames = {"luma", "chroma"};

// Names one side's planes of a band, and moves them to `stages`.
void add_band_stages(const Band& band, int side, std::span<Plane<float>> contrasts, Plane<float> mask,
                     std::span<Plane<float>> responses, std::vector<StagePlane>& stages);

}  // namespace vdmcheck::jnd
