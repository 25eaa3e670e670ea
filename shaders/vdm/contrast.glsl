// One level less the next, over the one after.
#include "dispatch.glsl"
#include "vision/pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D fine;
uniform sampler2D coarse;
uniform sampler2D adaptation;
writeonly uniform image2D contrast;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(contrast)))) return;
  precise vec2 ratio = (texelFetch(fine, at, 0).xy - expanded(coarse, at).xy) / expanded(adaptation, at).xy;
  imageStore(contrast, at, vec4(ratio, 0.0, 0.0));
}
