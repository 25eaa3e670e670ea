// Each side's energy at four orientations, its response, and the test's response less the reference's. A work
// group filters down its columns into shared memory, and then along them.
// Defines: RADIUS, the fields of Steerable as A, G, K, D, H and CROSS, and STAGES to keep what lies between.
#include "dispatch.glsl"
#include "transducer.glsl"
#include "vision/pyramid.glsl"

layout(local_size_x = 32, local_size_y = 8) in;
const int width = int(gl_WorkGroupSize.x);

uniform sampler2D contrast;
uniform sampler2D adaptation;
writeonly uniform image2D change;
#if defined(STAGES)
writeonly uniform image2D energy[2];
writeonly uniform image2D response[2];
#endif

const float a[] = A;
const float g[] = G;
const float k[] = K;
const float d[] = D;
const float h[] = H;

// The five factors, applied down a column of both sides.
struct Column {
  vec2 a, g, k, d, h;
};
shared Column columns[gl_WorkGroupSize.y][width + 2 * RADIUS];

Column filter_down(ivec2 at) {
  ivec2 size = textureSize(contrast, 0);
  vec2 centre = texelFetch(contrast, mirror(at, size), 0).xy;
  precise vec2 down_a = a[0] * centre, down_g = g[0] * centre, down_k = k[0] * centre;
  precise vec2 down_d = vec2(0.0), down_h = vec2(0.0);
  for (int n = 1; n <= RADIUS; ++n) {
    vec2 below = texelFetch(contrast, mirror(at + ivec2(0, n), size), 0).xy;
    vec2 above = texelFetch(contrast, mirror(at - ivec2(0, n), size), 0).xy;
    down_a += a[n] * (below + above);
    down_g += g[n] * (below + above);
    down_k += k[n] * (below + above);
    down_d += d[n] * (below - above);
    down_h += h[n] * (below - above);
  }
  return Column(down_a, down_g, down_k, down_d, down_h);
}

vec2 squares(vec2 even, vec2 odd) {
  precise vec2 sum = even * even + odd * odd;
  return sum;
}

void main() {
  ivec2 at = INVOCATION;
  ivec2 self = ivec2(gl_LocalInvocationID.xy);
  for (int x = self.x; x < width + 2 * RADIUS; x += width) {
    columns[self.y][x] = filter_down(at + ivec2(x - self.x - RADIUS, 0));
  }
  memoryBarrierShared();
  barrier();
  if (any(greaterThanEqual(at, textureSize(contrast, 0)))) return;

  precise vec2 g2_x = vec2(0.0), g2_y = vec2(0.0), g2_cross = vec2(0.0);
  precise vec2 h2_x = vec2(0.0), h2_y = vec2(0.0), h2_kd = vec2(0.0), h2_dk = vec2(0.0);
  for (int x = -RADIUS; x <= RADIUS; ++x) {
    Column down = columns[self.y][self.x + RADIUS + x];
    int n = abs(x);
    float odd = float(sign(x));
    g2_x += a[n] * down.g;
    g2_y += g[n] * down.a;
    g2_cross += odd * CROSS * d[n] * down.d;
    h2_x += odd * h[n] * down.g;
    h2_y += g[n] * down.h;
    h2_kd += k[n] * down.d;
    h2_dk += odd * d[n] * down.k;
  }
  const float diagonal_cube = sqrt(2.0) / 4.0;
  precise vec2 g2_mean = 0.5 * (g2_x + g2_y);
  precise vec2 h2_cosine = diagonal_cube * (h2_x + 3.0 * h2_dk);
  precise vec2 h2_sine = diagonal_cube * (h2_y + 3.0 * h2_kd);
  mat2x4 sides = transpose(mat4x2(squares(g2_x, h2_x), squares(g2_mean - g2_cross, h2_cosine - h2_sine),
                                  squares(g2_y, h2_y), squares(g2_mean + g2_cross, h2_cosine + h2_sine)));
  vec2 csf = expanded(adaptation, at).zw;
  precise vec4 of_reference = transduce(csf[0] * sides[0]);
  precise vec4 of_test = transduce(csf[1] * sides[1]);
  imageStore(change, at, of_test - of_reference);
#if defined(STAGES)
  imageStore(energy[0], at, sides[0]);
  imageStore(energy[1], at, sides[1]);
  imageStore(response[0], at, of_reference);
  imageStore(response[1], at, of_test);
#endif
}
