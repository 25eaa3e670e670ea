// |x| ^ exponent. pow() has the precision of log2(), which is undefined at 0.
vec4 raised(vec4 x, float exponent) {
  return mix(pow(max(abs(x), 1e-37), vec4(exponent)), vec4(0.0), equal(x, vec4(0.0)));
}
