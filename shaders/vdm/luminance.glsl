// Code values to the luminance of the reference and the test.
#include "dispatch.glsl"
#include "vision/light.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

writeonly uniform image2D luminance;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(luminance)))) return;
  precise vec2 nits = vec2(dot(reference_light(at), displays[0].luminance.xyz),
                           dot(test_light(at), displays[1].luminance.xyz));
  imageStore(luminance, at, vec4(nits, 0.0, 0.0));
}
