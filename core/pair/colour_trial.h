#pragma once

#include <array>
#include <functional>
#include <span>

#include "pair/colour.h"

// An encoder may drop a tag and keep the code values, or convert them and write no tag. So the pair is shown
// in each way that is open, to see in which its two sides match.
namespace vdmcheck {

enum class Finding { undecided, usual, other };

// Whether one side has the usual value of some property, or another.
struct Doubt {
  int side = 0;
  std::function<void(Colour&)> take_other;
  // The other is what the partner states. That is the likelier, so it needs less evidence.
  bool is_partners = false;
  Finding finding = Finding::undecided;
};

// Settles what it can. `usual` has the usual values.
void try_on_pixels(const std::array<Signal, 2>& usual, std::span<Doubt> doubts, const FrameFeed& feed);

}  // namespace vdmcheck
