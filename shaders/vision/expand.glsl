// One level down a pyramid.
#include "dispatch.glsl"
#include "pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D coarse;
writeonly uniform image2D fine;

void main() {
  ivec2 at = INVOCATION;
  if (all(lessThan(at, imageSize(fine)))) imageStore(fine, at, expanded(coarse, at));
}
