// A band's contrasts, squared and pooled at every fourth sample: the reference's, the test's and the error's.
// A work group keeps the squares under its tile in shared memory.
// Defines: TAPS, those of jnd/contrast.glsl, and ELONGATION beside OWN_CONTRAST.
#include "dispatch.glsl"
#include "vision/pyramid.glsl"
#include "jnd/contrast.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
const int side = int(gl_WorkGroupSize.x);

writeonly uniform image2D energies;
uniform float added_weight;

const float taps[] = TAPS;
const int radius = taps.length() / 2;
const int span = 4 * (side - 1) + taps.length();

shared vec3 squares[span * span];

#if defined(OWN_CONTRAST)

uniform sampler2D luminance;  // at the size of the energies
uniform float root_dark;

vec4 unweighted(ivec2 at) {
#if defined(LUMA_TEMPORAL)
  return texelFetch(filtered, at, 0).xxyy;
#else
  vec2 centre = texelFetch(filtered, at, 0).xy;
  precise vec4 both = vec4(0.0);
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) {
      bvec2 on_line = equal(ivec2(x, y), ivec2(0));
      vec2 along = mix(vec2(ELONGATION), vec2(1.0 - 2.0 * ELONGATION), on_line);
      vec2 across = mix(vec2(0.25), vec2(-0.5), on_line);
      both += (along * across.yx).xyxy * (fetch_near(filtered, at + ivec2(x, y)).xy - centre).xxyy;
    }
  }
  return both;
#endif
}

#endif

vec3 squares_at(ivec2 at) {
  vec4 both = contrast_at(at);
  precise vec2 error = both.zw - both.xy;
  precise vec4 squared = both * both;
  precise vec2 added = max(abs(both.zw) - abs(both.xy), 0.0);
  precise vec3 sums = vec3(squared.xz + squared.yw, dot(error, error) + (added_weight - 1.0) * dot(added, added));
  return sums;
}

void main() {
  ivec2 corner = 4 * side * GROUP - radius;
  for (int i = int(gl_LocalInvocationIndex); i < span * span; i += side * side) {
    squares[i] = squares_at(mirror(corner + ivec2(i % span, i / span), textureSize(level, 0)));
  }
  memoryBarrierShared();
  barrier();

  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(energies)))) return;
  ivec2 first = 4 * ivec2(gl_LocalInvocationID.xy);
  precise vec3 sum = vec3(0.0);
  for (int y = 0; y < taps.length(); ++y) {
    for (int x = 0; x < taps.length(); ++x) sum += taps[y] * taps[x] * squares[(first.y + y) * span + first.x + x];
  }
#if defined(OWN_CONTRAST)
  float nits = texelFetch(luminance, at, 0).x;
  float against = nits + dark + root_dark * sqrt(nits);
  sum /= against * against;
#endif
  imageStore(energies, at, vec4(sum, 0.0));
}
