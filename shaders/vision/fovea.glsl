// Sums the cells' first channel over the foveal patch, along one axis. Nothing lies outside the picture.
#include "dispatch.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D cells;
uniform ivec2 axis;
uniform int radius;
writeonly uniform image2D patches;
layout(std430) readonly buffer Taps {
  float taps[];
};

void main() {
  ivec2 at = INVOCATION;
  ivec2 size = textureSize(cells, 0);
  if (any(greaterThanEqual(at, size))) return;
  float sum = 0.0;
  for (int i = 0; i <= 2 * radius; ++i) {
    ivec2 from = at + (i - radius) * axis;
    if (from == clamp(from, ivec2(0), size - 1)) sum += taps[i] * texelFetch(cells, from, 0).x;
  }
  imageStore(patches, at, vec4(sum, texelFetch(cells, at, 0).yzw));
}
