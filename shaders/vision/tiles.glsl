// One item to sort for each tile: see RankedTile in vision/statistics.h.
// Defines: TILE_CELLS, KEY_MASK.
#include "dispatch.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D cells;
uniform ivec2 map_size;
uniform int cell_samples;
uniform float summation;
layout(std430) writeonly buffer Items {
  uvec2 items[];
};

void main() {
  ivec2 tile = INVOCATION;
  ivec2 size = textureSize(cells, 0);
  ivec2 tiles = (size + TILE_CELLS - 1) / TILE_CELLS;
  if (any(greaterThanEqual(tile, tiles))) return;
  ivec2 first = tile * TILE_CELLS;
  ivec2 end = min(first + TILE_CELLS, size);
  float sum = 0.0;
  for (int y = first.y; y < end.y; ++y) {
    for (int x = first.x; x < end.x; ++x) sum += texelFetch(cells, ivec2(x, y), 0).x;
  }
  ivec2 samples = min(end * cell_samples, map_size) - first * cell_samples;
  float jnd = sum > 0.0 ? pow(sum / float(samples.x * samples.y), 1.0 / summation) : 0.0;
  uint index = uint(tile.y * tiles.x + tile.x);
  items[index] = uvec2(~floatBitsToUint(jnd) | uint(KEY_MASK), index);
}
