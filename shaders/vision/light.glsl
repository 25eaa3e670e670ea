// Code values to light. The fields are those of DisplayModel, and the defines come from GlLight.

struct Display {
  mat3 to_rgb;  // transposed
  vec4 zero;
  vec4 luminance;
  vec2 chroma_origin;
  vec2 chroma_step;
  int curve;
  float knee;
  float slope;
  float scale;
  float offset;
  float exponent;
  float gain_nits;
  float floor_nits;
};

layout(std430) readonly buffer Displays {
  Display displays[2];
};

// The reference's three planes, then the test's.
uniform usampler2D codes[6];

// pow() is undefined at 0 unless the exponent is positive, and its precision is that of log2().
vec3 power(vec3 x, float exponent) {
  return pow(max(x, 1e-30), vec3(exponent));
}

float code(usampler2D plane, ivec2 at) {
  return float(texelFetch(plane, min(at, textureSize(plane, 0) - 1), 0).r);
}

float interpolated_code(usampler2D plane, vec2 position) {
  ivec2 at = ivec2(position);
  vec2 share = position - vec2(at);
  return mix(mix(code(plane, at), code(plane, at + ivec2(1, 0)), share.x),
             mix(code(plane, at + ivec2(0, 1)), code(plane, at + 1), share.x), share.y);
}

// Written in signal ^ (1 / m2) - 1, as the standard's form loses three digits to cancellation.
vec3 pq_nits(vec3 signal) {
  vec3 x = log(max(signal, 1e-7)) / PQ_M2;
  precise vec3 less_one =
      x * (1.0 + x * (1.0 / 2.0 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0 + x / 720.0)))));
  precise vec3 ratio = max(less_one + (1.0 - PQ_C1), 0.0) / ((1.0 - PQ_C1) - PQ_C3 * less_one);
  return PQ_PEAK_NITS * power(ratio, 1.0 / PQ_M1);
}

vec3 hlg_scene_light(vec3 signal) {
  precise vec3 scene = mix((exp((signal - HLG_C) / HLG_A) + HLG_B) / 12.0, signal * signal / 3.0,
                         lessThanEqual(signal, vec3(0.5)));
  return scene;
}

// The light of each primary at a pixel, in cd/m2 of the white that it is part of.
vec3 light(Display display, usampler2D first, usampler2D second, usampler2D third, ivec2 at) {
  vec2 position = max((vec2(at) - display.chroma_origin) / display.chroma_step, 0.0);
  precise vec3 centred =
      vec3(code(first, at), interpolated_code(second, position), interpolated_code(third, position)) -
      display.zero.xyz;
  precise vec3 signal = clamp(centred * display.to_rgb, 0.0, 1.0);
  precise vec3 nits;
  if (display.curve == CURVE_PQ) {
    nits = min(pq_nits(signal), display.gain_nits);
  } else if (display.curve == CURVE_HLG) {
    vec3 scene = hlg_scene_light(display.scale * signal + display.offset);
    nits = display.gain_nits * scene * power(vec3(dot(scene, display.luminance.xyz)), display.exponent - 1.0);
  } else {
    nits = display.gain_nits * mix(power(display.scale * signal + display.offset, display.exponent),
                                   display.slope * signal, lessThan(signal, vec3(display.knee)));
  }
  nits += display.floor_nits;
  return nits;
}

vec3 reference_light(ivec2 at) {
  return light(displays[0], codes[0], codes[1], codes[2], at);
}

vec3 test_light(ivec2 at) {
  return light(displays[1], codes[3], codes[4], codes[5], at);
}
