#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "image/colour.h"
#include "media/source.h"

namespace vdmcheck {

// Where a value came from. `partner`: the side has no tag, and matches the other side with this value.
enum class Origin { declared, tagged, partner, assumed };

struct ColourOrigins {
  Origin matrix = Origin::assumed;
  Origin range = Origin::assumed;
  Origin primaries = Origin::assumed;
  Origin transfer = Origin::assumed;
  Origin siting = Origin::assumed;
};

struct Side {
  std::string name;  // in notes and errors
  Description description;
};

// A value's name, by that of its property: {"matrix", "bt709"}.
using ColourWords = std::map<std::string, std::string>;

// Ends the key of a property that no tag gave, and that the pixels showed.
constexpr std::string_view kByPixels = "_by_pixels";

struct ResolvedSignal {
  Signal signal;
  ColourOrigins origins;
  // For comparing code values. It has the other side's colour wherever the pixels could not tell the two
  // apart.
  Signal codes;
  ColourWords stated;  // what the file's own tags say, and its pixels
};

// Offers pairs of frames from the start, until `take` returns false or there are no more to be had.
using FrameTaker = std::function<bool(const Frame& reference, const Frame& test)>;
using FrameFeed = std::function<void(const FrameTaker& take)>;

// Each side's colour: what is declared, else its tags, else what its format fixes. Where that leaves a choice
// between what is usual and what the other side implies, the pixels decide if they can, and there is a note.
// Throws Error for a tag that is not supported, unless a declared value outranks it.
std::array<ResolvedSignal, 2> resolve_colour(const Side& reference, const Side& test, bool still,
                                             const FrameFeed& feed, std::vector<std::string>& notes);

// "gamma2.2", or the name of another transfer.
std::string transfer_name(Curve curve);

}  // namespace vdmcheck
