// Adds a band's pooled difference, squared, to `energy`. The sum and the difference of the two half-wave
// rectified parts are the change in magnitude and in value. A work group keeps the responses under its tile in
// shared memory.
#include "dispatch.glsl"
#include "response.glsl"
#include "sum.glsl"

layout(local_size_x = 16, local_size_y = 8) in;
const ivec2 tile = ivec2(gl_WorkGroupSize.xy);
const ivec2 span = 2 * tile + 1;

uniform float loss_weight;
uniform float sign_weight;

shared vec4 responses[span.x * span.y];

float pooled_difference(ivec2 centre) {
  precise vec2 value = vec2(0.0);
  precise vec2 magnitude = vec2(0.0);
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) {
      vec4 both = responses[(centre.y + y) * span.x + centre.x + x];
      value += binomial3(ivec2(x, y)) * (both.zw - both.xy);
      magnitude += binomial3(ivec2(x, y)) * (abs(both.zw) - abs(both.xy));
    }
  }
  vec2 weighted = mix(magnitude, loss_weight * magnitude, lessThan(magnitude, vec2(0.0)));
  return sign_weight * dot(value, value) + dot(weighted, magnitude);
}

void main() {
  ivec2 corner = 2 * GROUP * tile - 1;
  for (int i = int(gl_LocalInvocationIndex); i < span.x * span.y; i += tile.x * tile.y) {
    responses[i] = response_at(mirror_near(corner + ivec2(i % span.x, i / span.x), textureSize(contrast, 0)));
  }
  memoryBarrierShared();
  barrier();

  ivec2 at = INVOCATION;
  if (all(lessThan(at, imageSize(energy)))) add_to_energy(at, pooled_difference(2 * ivec2(gl_LocalInvocationID.xy) + 1));
}
