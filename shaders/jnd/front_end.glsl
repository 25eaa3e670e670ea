// Code values to the foot of each pyramid: compressed luminance, u* and v*, each low-passed in time.
// Defines: CHROMA_LEVEL, at which light becomes u* and v*. There is an invocation for each of its samples.
#include "dispatch.glsl"
#include "vision/light.glsl"
#include "vision/pyramid.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// The fields of Encoding; arrays go by side.
uniform vec3 luminance[2];
uniform vec3 denominator[2];
uniform vec2 u_numerator[2];
uniform vec2 v_numerator[2];
uniform float compression;
uniform float chroma_dark_nits;

uniform float luma_gain;
uniform float chroma_gain;
layout(rg32f) uniform image2D luma;
layout(rgba32f) uniform image2D chroma;

vec3 encode(vec3 rgb, int side) {
  float nits = dot(rgb, luminance[side]);
  float scale = sqrt(nits / (nits + chroma_dark_nits)) / dot(rgb, denominator[side]);
  vec2 tint = rgb.rb - rgb.g;
  precise vec3 encoded = vec3(compression == 1.0 ? nits : pow(nits, compression),
                              scale * vec2(dot(tint, u_numerator[side]), dot(tint, v_numerator[side])));
  return encoded;
}

void settle_luma(ivec2 at, vec3 reference, vec3 test) {
  vec4 both = vec4(encode(reference, 0).x, encode(test, 1).x, 0.0, 0.0);
  imageStore(luma, at, integrate(imageLoad(luma, at), both, luma_gain));
}

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(chroma)))) return;
#if CHROMA_LEVEL == 0
  vec3 reference = reference_light(at);
  vec3 test = test_light(at);
  settle_luma(at, reference, test);
#else
  precise vec3 reference = vec3(0.0);
  precise vec3 test = vec3(0.0);
  for (int i = 0; i < 9; ++i) {
    ivec2 offset = ivec2(i % 3, i / 3) - 1;
    ivec2 pixel = mirror_near(2 * at + offset, imageSize(luma));
    vec3 of_reference = reference_light(pixel);
    vec3 of_test = test_light(pixel);
    reference += binomial3(offset) * of_reference;
    test += binomial3(offset) * of_test;
    bool is_own = all(greaterThanEqual(offset, ivec2(0))) && pixel == 2 * at + offset;
    if (is_own) settle_luma(pixel, of_reference, of_test);
  }
#endif
  vec4 both = vec4(encode(reference, 0).yz, encode(test, 1).yz);
  imageStore(chroma, at, integrate(imageLoad(chroma, at), both, chroma_gain));
}
