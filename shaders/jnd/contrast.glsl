// One band's contrasts: the reference's two, then the test's. One define names the BandKind. `jnd2` has luma
// contrasts of its own, and says so with OWN_CONTRAST.

uniform sampler2D level;     // of the pyramid
uniform sampler2D filtered;  // that, through the band's filters in time
uniform vec2 weights;
uniform float dark;

#if defined(OWN_CONTRAST)

vec4 unweighted(ivec2 at);

#elif defined(LUMA_SPATIAL)

vec4 unweighted(ivec2 at) {
  vec2 centre = texelFetch(level, at, 0).xy;
  vec2 across = fetch_near(level, at - ivec2(0, 1)).xy + fetch_near(level, at + ivec2(0, 1)).xy;
  vec2 along = fetch_near(level, at - ivec2(1, 0)).xy + fetch_near(level, at + ivec2(1, 0)).xy;
  precise vec2 scale = 2.0 / (across + along + 4.0 * centre + 8.0 * dark);
  precise vec4 both = vec4((across - 2.0 * centre) * scale, (along - 2.0 * centre) * scale);
  return both.xzyw;
}

#elif defined(LUMA_TEMPORAL)

vec4 unweighted(ivec2 at) {
  vec2 early = texelFetch(level, at, 0).xy;
  vec2 late = texelFetch(filtered, at, 0).xy;
  precise vec2 ratio = (early - late) / (early + late + 2.0 * dark);
  return vec4(ratio.x, 0.0, ratio.y, 0.0);
}

#elif defined(LUMA_MEAN)

vec4 unweighted(ivec2 at) {
  vec2 luma = texelFetch(filtered, at, 0).xy;
  return vec4(0.0, 0.0, (luma.y - luma.x) / (luma.y + luma.x + 2.0 * dark), 0.0);
}

#elif defined(CHROMA_SPATIAL)

vec4 unweighted(ivec2 at) {
  vec4 centre = texelFetch(level, at, 0);
  precise vec4 sum = vec4(0.0);
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) sum += binomial3(ivec2(x, y)) * (fetch_near(level, at + ivec2(x, y)) - centre);
  }
  return 4.0 * sum;
}

#else  // CHROMA_MEAN

vec4 unweighted(ivec2 at) {
  vec4 chroma = texelFetch(level, at, 0);
  return vec4(0.0, 0.0, chroma.zw - chroma.xy);
}

#endif

vec4 contrast_at(ivec2 at) {
  precise vec4 both = weights.xyxy * unweighted(at);
  return both;
}
