#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "pair/colour.h"

namespace vdmcheck {

struct Scans {
  Scan reference = Scan::progressive;
  Scan test = Scan::progressive;

  bool interlaced() const { return reference != Scan::progressive || test != Scan::progressive; }
};

// How much of each side is measured. One frame of a clip is still shown as video.
enum class Extent { still, one_frame, several_frames };

// Which test picture a reference frame meets: the one of its number, or the one then on screen.
enum class PairBy { order, time };

// All that is known of a pair before it is measured, wherever its frames come from. The sides have one size.
struct PairDescription {
  Side reference;
  Side test;
  Extent extent = Extent::still;
  std::optional<double> declared_rate;  // frames a second
  Scans scans;
  PairBy pair_by = PairBy::order;
  // For Analysis::encoder_vectors: while a pair of frames is measured, the test frame's.
  const CodedMotion* test_motion = nullptr;
  std::optional<double> expected_pixels;  // see pair/work.h

  bool has_transparency() const {
    return reference.description.has_transparency || test.description.has_transparency;
  }
};

struct ResolvedRate {
  double frames_per_second = 0;
  Origin origin = Origin::assumed;
};

// The one rate at which a pair of clips is shown: as declared, else the reference's, else the test's.
ResolvedRate resolve_rate(std::optional<double> declared, const Description& reference,
                          const Description& test);

// How a pair is shown.
struct Conditions {
  std::array<ResolvedSignal, 2> sides;  // the reference, then the test
  ResolvedRate rate;                    // 0 for a still
  std::vector<std::string> notes;       // on all that was doubtful
};

// Throws Error if the two cannot be shown alike.
Conditions resolve_conditions(const PairDescription& pair, const FrameFeed& feed);

// On how it was read, from the `first`, as whole sentences.
std::vector<std::string> reading_notes(const std::string& name, const Description& description,
                                       size_t first = 0);

}  // namespace vdmcheck
