// The mean magnitude of a band's two contrasts, one level coarser, and blurred. A work group reduces its tile
// and a margin into shared memory, and blurs from there. Defines: TAPS.
#include "dispatch.glsl"
#include "vision/pyramid.glsl"

layout(local_size_x = 16, local_size_y = 16) in;
const int side = int(gl_WorkGroupSize.x);

uniform sampler2D contrast;
writeonly uniform image2D activity;

const float taps[] = TAPS;
const int radius = taps.length() / 2;
const int span = side + 2 * radius;

shared vec2 unblurred[span * span];

vec2 reduced_magnitude(ivec2 at) {
  precise vec4 sum = vec4(0.0);
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) sum += binomial3(ivec2(x, y)) * abs(fetch_near(contrast, 2 * at + ivec2(x, y)));
  }
  precise vec2 mean = 0.5 * (sum.xz + sum.yw);
  return mean;
}

void main() {
  ivec2 size = imageSize(activity);
  ivec2 corner = GROUP * side - radius;
  for (int i = int(gl_LocalInvocationIndex); i < span * span; i += side * side) {
    unblurred[i] = reduced_magnitude(mirror(corner + ivec2(i % span, i / span), size));
  }
  memoryBarrierShared();
  barrier();

  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, size))) return;
  ivec2 first = ivec2(gl_LocalInvocationID.xy);
  precise vec2 sum = vec2(0.0);
  for (int y = 0; y < taps.length(); ++y) {
    precise vec2 row = vec2(0.0);
    for (int x = 0; x < taps.length(); ++x) row += taps[x] * unblurred[(first.y + y) * span + first.x + x];
    sum += taps[y] * row;
  }
  imageStore(activity, at, vec4(sum, 0.0, 0.0));
}
