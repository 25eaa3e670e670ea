// Pools the test's response less the reference's, and adds it to the Minkowski sum of the coarser levels.
// Defines: TAPS, and STAGES to keep what is pooled.
#include "dispatch.glsl"
#include "magnitude.glsl"
#include "vision/pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D change;
uniform sampler2D coarser;
uniform float minkowski;
#if defined(STAGES)
writeonly uniform image2D pooled;
#endif
writeonly uniform image2D difference;

const float taps[] = TAPS;

void main() {
  ivec2 at = INVOCATION;
  ivec2 size = imageSize(difference);
  if (any(greaterThanEqual(at, size))) return;
  ivec2 from[taps.length()];
  for (int i = 0; i < taps.length(); ++i) from[i] = mirror(at + i - taps.length() / 2, size);
  precise vec4 sum = vec4(0.0);
  for (int y = 0; y < taps.length(); ++y) {
    for (int x = 0; x < taps.length(); ++x) {
      sum += taps[x] * taps[y] * texelFetch(change, ivec2(from[x].x, from[y].y), 0);
    }
  }
#if defined(STAGES)
  imageStore(pooled, at, sum);
#endif
  imageStore(difference, at, expanded(coarser, at) + dot(raised(sum, minkowski), vec4(1.0)));
}
