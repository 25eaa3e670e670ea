// One step of a band's TimeFilters, in series. Defines: FILTERS.
#include "dispatch.glsl"
#include "vision/pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D level;
uniform vec3 filters[FILTERS];  // gain, share, and 1 for a high-pass
uniform bool first_frame;
layout(rg32f) uniform image2D states;  // a plane for each filter, side by side
writeonly uniform image2D filtered;

void main() {
  ivec2 at = INVOCATION;
  ivec2 size = imageSize(filtered);
  if (any(greaterThanEqual(at, size))) return;
  precise vec4 value = texelFetch(level, at, 0);
  for (int i = 0; i < FILTERS; ++i) {
    ivec2 own = at + ivec2(i * size.x, 0);
    vec4 before = first_frame ? value : imageLoad(states, own);
    imageStore(states, own, integrate(before, value, filters[i].x));
    vec4 reading = integrate(before, value, filters[i].x * filters[i].y);
    value = filters[i].z == 1.0 ? value - reading : reading;
  }
  imageStore(filtered, at, value);
}
