// The top of the difference pyramid: the response to the two sides' difference in mean luminance.
#include "dispatch.glsl"
#include "magnitude.glsl"
#include "transducer.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D luminance;
uniform float weight;
uniform float dark_nits;
uniform float minkowski;
writeonly uniform image2D difference;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(difference)))) return;
  vec2 nits = texelFetch(luminance, at, 0).xy;
  float ratio = weight * (nits.y - nits.x) / (nits.y + nits.x + 2.0 * dark_nits);
  imageStore(difference, at, raised(transduce(vec4(ratio * ratio)), minkowski));
}
