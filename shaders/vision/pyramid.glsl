// Borders and resampling. Sample (x, y) of a level lies on sample (2x, 2y) of the level below.
//
// Here and in the models, `precise` makes reference and test round alike, so that equal input cancels exactly.
// It reaches only the expressions of its own function that lead to it (GLSL 4.30).

// The sample that stands for `at`, mirrored about the first and the last.
ivec2 mirror(ivec2 at, ivec2 size) {
  ivec2 period = max(2 * (size - 1), 1);
  ivec2 phase = abs(at) % period;
  return min(phase, period - phase);
}

// With no division: right for one sample outside, and within the plane for any.
ivec2 mirror_near(ivec2 at, ivec2 size) {
  return max(size - 1 - abs(size - 1 - abs(at)), 0);
}

vec4 fetch_near(sampler2D plane, ivec2 at) {
  return texelFetch(plane, mirror_near(at, textureSize(plane, 0)), 0);
}

// Sample `at` of the next finer level, by linear interpolation.
vec4 expanded(sampler2D coarse, ivec2 at) {
  ivec2 last = textureSize(coarse, 0) - 1;
  ivec2 low = min(at >> 1, last);
  ivec2 high = min((at + 1) >> 1, last);
  precise vec4 left = texelFetch(coarse, low, 0) + texelFetch(coarse, ivec2(low.x, high.y), 0);
  precise vec4 right = texelFetch(coarse, ivec2(high.x, low.y), 0) + texelFetch(coarse, high, 0);
  return 0.25 * (left + right);
}

// The weight of (1, 2, 1) / 4, each way, at an offset from its centre.
float binomial3(ivec2 offset) {
  return float((2 - abs(offset.x)) * (2 - abs(offset.y))) / 16.0;
}

// One step of a recursive low-pass filter in time.
vec4 integrate(vec4 state, vec4 value, float gain) {
  precise vec4 next = gain == 1.0 ? value : state + gain * (value - state);
  return next;
}
