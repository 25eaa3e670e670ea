#include "pair/colour_trial.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "media/icc_converter.h"
#include "vision/cpu_light.h"

namespace vdmcheck {
namespace {

// The mean of a patch evens out coding noise.
constexpr int kPatchPixels = 4;
constexpr Size kMostPatches{64, 48};

// Distances are mean squares, in about 8-bit codes. Two readings can be told apart if they differ by more
// than rounding, and by more than this share of what even the better leaves unexplained.
constexpr double kLeastDifference = 0.1;
constexpr double kLeastShareOfError = 0.01;
// How far the pixels must lie along the way from the likelier reading to the other. Coding takes a little
// contrast and colour away, which can look like a part of a conversion.
constexpr double kConvincingShare = 0.7;

std::vector<Place> opaque_patches(const Frame& reference, const Frame& test) {
  const Size size = reference.size();
  const Size patch{std::min(kPatchPixels, size.width), std::min(kPatchPixels, size.height)};
  const Size room{size.width / patch.width, size.height / patch.height};
  const Size grid{std::min(kMostPatches.width, room.width), std::min(kMostPatches.height, room.height)};
  const auto is_opaque = [](const Frame& frame, const Place& place) {
    for (int i = 0; frame.has_alpha() && i < place.width * place.height; ++i) {
      if (frame.sample(Frame::kAlpha, place.x + i % place.width, place.y + i / place.width) !=
          frame.format().max_code())
        return false;
    }
    return true;
  };
  std::vector<Place> patches;
  for (int i = 0; i < grid.area(); ++i) {
    const Place place{i % grid.width * room.width / grid.width * patch.width,
                      i / grid.width * room.height / grid.height * patch.height, patch.width, patch.height};
    if (is_opaque(reference, place) && is_opaque(test, place)) patches.push_back(place);
  }
  return patches;
}

// One row, with a pixel for each patch.
Frame patch_means(const Frame& frame, const std::vector<Place>& patches) {
  const PixelFormat format = frame.format();
  Frame means({static_cast<int>(patches.size()), 1}, {format.family, format.bit_depth});
  for (int plane = 0; plane < format.plane_count(); ++plane) {
    const int shift_x = plane > 0 ? format.chroma_shift_x : 0;
    const int shift_y = plane > 0 ? format.chroma_shift_y : 0;
    for (int index = 0; index < std::ssize(patches); ++index) {
      const Place& place = patches[index];
      const int count = place.width * place.height;
      int sum = count / 2;
      for (int i = 0; i < count; ++i)
        sum += frame.sample(plane, (place.x + i % place.width) >> shift_x,
                            (place.y + i / place.width) >> shift_y);
      means.set_sample(plane, index, 0, sum / count);
    }
  }
  return means;
}

// On a scale that is even to the eye, where SDR's white is HDR's 203 cd/m2. They are clipped to sRGB's gamut,
// as a conversion would have clipped them.
std::vector<double> shown_colours(const Frame& means, const Colour& colour) {
  constexpr double kWhiteNits = 203;
  constexpr double kHdrPeakNits = 1000;
  constexpr double kFlare = 0.002;
  IccConverter converter({means.size(), means.format(), colour});
  const Frame& frame = converter.convert(means);
  const double peak_nits = is_hdr(colour.transfer) ? kHdrPeakNits : kWhiteNits;
  const DisplayModel display(converter.signal(), {.peak_nits = peak_nits});
  const int count = frame.size().width;
  Plane<float> rows({count, 4});
  light_row(frame, display, 0, rows.row(3), {rows.row(0), rows.row(1), rows.row(2)});
  const Matrix3 from_xyz = inverse(rgb_to_xyz(Primaries::bt709));
  std::vector<double> shown;
  for (int x = 0; x < count; ++x) {
    for (const double nits :
         from_xyz*(display.to_xyz * Vector3{rows.row(0)[x], rows.row(1)[x], rows.row(2)[x]}))
      shown.push_back(255 * std::pow(std::clamp(nits, 0.0, peak_nits) / kWhiteNits + kFlare, 1 / 2.4));
  }
  return shown;
}

// One pair of frames, under any set of readings: bit i is set if doubt i takes the other value.
class Trial {
 public:
  Trial(const std::array<Signal, 2>& usual, std::span<const Doubt> doubts, std::array<Frame, 2> means)
      : usual_(usual), doubts_(doubts), means_(std::move(means)) {}

  double mismatch(unsigned readings) { return distance(shown(0, readings), shown(1, readings)); }

  double effect_of(size_t doubt, unsigned readings) {
    const int side = doubts_[doubt].side;
    return distance(shown(side, readings), shown(side, readings ^ 1U << doubt));
  }

 private:
  static double distance(const std::vector<double>& one, const std::vector<double>& other) {
    double sum = 0;
    for (size_t i = 0; i < one.size(); ++i) sum += (one[i] - other[i]) * (one[i] - other[i]);
    return sum / static_cast<double>(one.size());
  }

  const std::vector<double>& shown(int side, unsigned readings) {
    Colour colour = usual_[side].colour;
    for (size_t i = 0; i < doubts_.size(); ++i) {
      if (doubts_[i].side != side) readings &= ~(1U << i);
      if ((readings >> i & 1) != 0) doubts_[i].take_other(colour);
    }
    std::vector<double>& kept = shown_[side][readings];
    if (kept.empty()) kept = shown_colours(means_[side], colour);
    return kept;
  }

  const std::array<Signal, 2>& usual_;
  std::span<const Doubt> doubts_;
  std::array<Frame, 2> means_;
  std::array<std::map<unsigned, std::vector<double>>, 2> shown_;
};

// Of the readings that agree with what is settled.
unsigned best_readings(Trial& trial, std::span<const Doubt> doubts) {
  unsigned best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (unsigned readings = 0; readings < 1U << doubts.size(); ++readings) {
    bool agrees = true;
    for (size_t i = 0; i < doubts.size(); ++i)
      agrees = agrees && doubts[i].finding != ((readings >> i & 1) != 0 ? Finding::usual : Finding::other);
    if (!agrees || trial.mismatch(readings) >= least) continue;
    least = trial.mismatch(readings);
    best = readings;
  }
  return best;
}

Finding finding_on(Trial& trial, size_t index, const Doubt& doubt, unsigned best) {
  const double effect = trial.effect_of(index, best);
  if (effect < std::max(kLeastDifference, kLeastShareOfError * trial.mismatch(best)))
    return Finding::undecided;
  const unsigned bit = 1U << index;
  // 0 if the pixels are exactly as the usual reading needs, and 1 if as the other does.
  const double share = 0.5 + (trial.mismatch(best & ~bit) - trial.mismatch(best | bit)) / (2 * effect);
  return share > (doubt.is_partners ? 1 - kConvincingShare : kConvincingShare) ? Finding::other
                                                                               : Finding::usual;
}

}  // namespace

void try_on_pixels(const std::array<Signal, 2>& usual, std::span<Doubt> doubts, const FrameFeed& feed) {
  if (doubts.empty()) return;
  feed([&](const Frame& reference, const Frame& test) {
    const std::vector<Place> patches = opaque_patches(reference, test);
    if (patches.empty()) return true;
    Trial trial(usual, doubts, {patch_means(reference, patches), patch_means(test, patches)});
    const unsigned best = best_readings(trial, doubts);
    for (size_t i = 0; i < doubts.size(); ++i) {
      if (doubts[i].finding == Finding::undecided) doubts[i].finding = finding_on(trial, i, doubts[i], best);
    }
    return std::ranges::count(doubts, Finding::undecided, &Doubt::finding) > 0;
  });
}

}  // namespace vdmcheck
