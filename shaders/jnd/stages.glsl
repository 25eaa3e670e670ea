// Stores a band's mask and response, for read_stages().
#include "dispatch.glsl"
#include "response.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

writeonly uniform image2D mask;
writeonly uniform image2D response;

void main() {
  ivec2 at = INVOCATION;
  if (any(greaterThanEqual(at, imageSize(response)))) return;
  imageStore(mask, at, vec4(mask_at(at), 0.0, 0.0));
  imageStore(response, at, response_at(at));
}
