// The Minkowski sum's root, squared, as the statistics take it.
#include "dispatch.glsl"
#include "magnitude.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D difference;
uniform float minkowski;
writeonly uniform image2D energy;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(energy)))) return;
  imageStore(energy, at, raised(texelFetch(difference, at, 0), 2.0 / minkowski));
}
