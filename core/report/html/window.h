#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "gate/gate.h"
#include "image/crop.h"
#include "image/frame.h"
#include "report/html/assets.h"

// A page never shrinks or recompresses evidence. Of a picture that is too large for it, it keeps a window.
namespace vdmcheck::html {

struct Point {
  int x = 0;
  int y = 0;
};

constexpr Point centre_of(Place place) {
  return {place.x + place.width / 2, place.y + place.height / 2};
}

// About so many pixels of the picture, around the point. It begins on a multiple of kTilePixels.
Place window_around(Point centre, int64_t pixels, Size picture);

// Calls `add` with fewer and fewer pixels, until what it adds leaves `assets` within `most_bytes`. False,
// with nothing added, if that takes fewer than `least_pixels`.
bool add_within(Assets& assets, size_t most_bytes, int64_t pixels, int64_t least_pixels,
                const std::function<void(int64_t pixels)>& add);

}  // namespace vdmcheck::html
