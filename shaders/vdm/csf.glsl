// Both sides' luminance, then the square of the sensitivity there: see LevelCsf.
#include "dispatch.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D luminance;
uniform float gain;
uniform float decay;
writeonly uniform image2D adaptation;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(adaptation)))) return;
  vec2 nits = texelFetch(luminance, at, 0).xy;
  precise vec2 fall = exp(-decay * pow(1.0 + 100.0 / nits, vec2(0.15)));
  precise vec2 squared = gain * gain * pow(1.0 + 0.7 / nits, vec2(-0.4)) * fall * (fall + 0.06);
  imageStore(adaptation, at, vec4(nits, squared));
}
