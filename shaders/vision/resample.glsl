// Gaussian resampling to any size: see Resampling in vision/pyramid.h.
#include "dispatch.glsl"
#include "pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D source;
uniform vec2 sigma;
uniform ivec2 radius;
writeonly uniform image2D result;

void main() {
  ivec2 at = INVOCATION;
  ivec2 size = imageSize(result);
  if (any(greaterThanEqual(at, size))) return;
  // In integers, as a float cannot hold the fraction of a large position.
  ivec2 source_size = textureSize(source, 0);
  uvec2 twice = uvec2(2 * at + 1) * uvec2(source_size);
  ivec2 nearest = ivec2(twice / uvec2(2 * size));
  vec2 fraction = vec2(twice % uvec2(2 * size)) / vec2(2 * size) - 0.5;
  precise vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int y = -radius.y; y <= radius.y; ++y) {
    for (int x = -radius.x; x <= radius.x; ++x) {
      vec2 away = (vec2(x, y) - fraction) / sigma;
      float weight = exp(-0.5 * dot(away, away));
      sum += weight * texelFetch(source, mirror(nearest + ivec2(x, y), source_size), 0);
      total += weight;
    }
  }
  imageStore(result, at, sum / total);
}
