// Moves `result` by `gain` towards every STEP-th sample of the filtered source.
// Defines: TAPS, STEP, FORMAT.
#include "dispatch.glsl"
#include "pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D source;
uniform float gain;
layout(FORMAT) uniform image2D result;

const float taps[] = TAPS;
const int radius = taps.length() / 2;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(result)))) return;
  ivec2 from[taps.length()];
  for (int i = 0; i < taps.length(); ++i) from[i] = mirror(STEP * at + i - radius, textureSize(source, 0));
  precise vec4 sum = vec4(0.0);
  for (int y = 0; y < taps.length(); ++y) {
    precise vec4 row = vec4(0.0);
    for (int x = 0; x < taps.length(); ++x) row += taps[x] * texelFetch(source, ivec2(from[x].x, from[y].y), 0);
    sum += taps[y] * row;
  }
  if (gain != 1.0) sum = integrate(imageLoad(result, at), sum, gain);
  imageStore(result, at, sum);
}
