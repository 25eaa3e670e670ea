// Stores a band's contrasts.
#include "dispatch.glsl"
#include "vision/pyramid.glsl"
#include "contrast.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

writeonly uniform image2D contrast;

void main() {
  ivec2 at = INVOCATION;
  if (all(lessThan(at, imageSize(contrast)))) imageStore(contrast, at, contrast_at(at));
}
