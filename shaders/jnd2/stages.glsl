// Stores a band's mask and response, for read_stages().
#include "dispatch.glsl"
#include "response.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

writeonly uniform image2D mask_and_response;

void main() {
  ivec2 at = INVOCATION;
  if (all(lessThan(at, imageSize(mask_and_response))))
    imageStore(mask_and_response, at, vec4(mask_at(at), response_at(at), 0.0, 0.0));
}
