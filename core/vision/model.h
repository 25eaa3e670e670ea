#pragma once

#include <array>
#include <string>
#include <vector>

#include "image/colour.h"
#include "image/display.h"
#include "image/frame.h"
#include "image/plane.h"

namespace vdmcheck {

// What is shown, and how. The two signals have one size; their formats and colours may differ.
struct Viewing {
  Signal reference;
  Signal test;
  Display display;
  double frames_per_second = 0;  // 0 for a still
};

// Arrays of two hold the reference, then the test.
constexpr int kSides = 2;
constexpr const char* kSideNames[kSides] = {"reference", "test"};

// Pictures are cut into tiles of this size, from the top left.
constexpr int kTilePixels = 32;
constexpr size_t kWorstRegions = 5;

struct Tile {
  int x = 0;  // of its top left pixel
  int y = 0;
  double jnd = 0;  // a Minkowski mean of the map, cut to 12 bits
};

// A picture is also cut into a coarse grid of places, each of whole tiles: see vision/places.h.
constexpr int kPlaceColumns = 8;
constexpr int kPlaceRows = 6;
// The JND of each place's worst tile, in raster order; then zeros, if the picture has too few tiles.
using Places = std::array<float, size_t{kPlaceColumns} * kPlaceRows>;

// One frame's JND maps, reduced. All in JNDs.
struct FrameSummary {
  double pqr = 0;
  double pqr_luma = 0;
  double pqr_chroma = 0;
  double jnd_mean = 0;
  double jnd_min = 0;
  double jnd_max = 0;
  double visibility = 0;
  std::array<Tile, kWorstRegions> worst_tiles{};  // the worst first, and equals in raster order; then zeros
  Places places{};
};

struct JndMaps {
  int pixel_step = 1;  // sample (x, y) lies on pixel (x, y) * pixel_step
  Plane<float> combined;
  Plane<float> luma;
  Plane<float> chroma;

  JndMaps copy() const { return {pixel_step, combined.copy(), luma.copy(), chroma.copy()}; }
};

// One plane from inside a model.
struct StagePlane {
  std::string stage;    // as the docs name it
  std::string channel;  // "horizontal", "u"
  int level = 0;        // of the pyramid; 0 is the finest
  std::string side;     // "reference", "test", or empty past the stage that compares them
  Plane<float> plane;
};

// A vision model on one backend, set up for one Viewing.
class VisionModel {
 public:
  virtual ~VisionModel() = default;

  // Takes the next pair in display order. The frames may be reused as soon as this returns.
  virtual void push(const Frame& reference, const Frame& test) = 0;

  // The maps of the last pair pushed. A GPU is waited for.
  virtual JndMaps read_maps() = 0;

  // Every stage of the last pair pushed. It is slow.
  virtual std::vector<StagePlane> read_stages() = 0;

  // One summary for each pair pushed so far. A GPU is waited for.
  virtual std::vector<FrameSummary> read_summaries() = 0;

  // A model for another test under the same Viewing, which takes the reference's side from this one. It is
  // pushed each reference frame after this one is, and before the next. Null if there is nothing to share.
  virtual std::unique_ptr<VisionModel> make_follower() const { return nullptr; }
};

}  // namespace vdmcheck
