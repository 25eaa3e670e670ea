#pragma once

namespace vdmcheck {

// A rectangle of pixels.
struct Place {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

}  // namespace vdmcheck
