// Adds a band's response to `energy`.
#include "dispatch.glsl"
#include "response.glsl"
#include "jnd/sum.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

void main() {
  ivec2 at = INVOCATION;
  if (all(lessThan(at, imageSize(energy)))) add_to_energy(at, response_at(at));
}
