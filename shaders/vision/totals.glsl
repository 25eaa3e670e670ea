// One work group reduces the cells and the histograms to a frame's MapTotals.
// Defines: PLACES, WORST_TILES.
#include "histogram.glsl"

layout(local_size_x = 16, local_size_y = 16) in;
const uint group_size = gl_WorkGroupSize.x * gl_WorkGroupSize.y;

struct Totals {
  float tails[2];
  float sum;
  float lowest;
  float highest;
  float worst_patch;
  uint samples;
  int tile_count;
  uvec2 worst_tiles[WORST_TILES];
  uint places[PLACES];
};

uniform sampler2D cells;  // (patch, sum, minimum, maximum)
uniform float tail;       // how many of the highest samples make a PQR
uniform vec2 exponents;   // of each map's mean
uniform ivec2 tiles;
uniform ivec2 grid;       // of places
uniform int slot;
layout(std430) readonly buffer Items {
  uvec2 sorted_tiles[];
};
layout(std430) writeonly buffer Results {
  Totals results[];
};

shared vec4 partial[group_size];
shared uint places[PLACES];  // the bits of floats, which sort as the floats do

vec4 combine(vec4 a, vec4 b) {
  return vec4(max(a.x, b.x), a.y + b.y, min(a.z, b.z), max(a.w, b.w));
}

float powered_edge(int index, uint map) {
  return exponents[map] == 1.0 || index == 0 ? bin_edge(index) : pow(bin_edge(index), exponents[map]);
}

void reduce_histogram(uint map) {
  float wanted = tail;
  float sum = 0.0;
  uint samples = 0u;
  for (int index = BIN_COUNT - 1; index >= 0; --index) {
    Bin bin = bins[map * BIN_COUNT + index];
    float upper = ldexp(float(bin.fractions_high), 32 - FRACTION_BITS) +
                  ldexp(float(bin.fractions_low), -FRACTION_BITS);
    float taken = min(float(bin.count), wanted);
    upper = min(upper, taken);
    sum += upper * powered_edge(index + 1, map) + (taken - upper) * powered_edge(index, map);
    wanted -= taken;
    samples += bin.count;
  }
  results[slot].tails[map] = sum / tail;
  if (map == 0u) results[slot].samples = samples;
}

// See PlaceGrid::place_of().
void gather_places(uint self) {
  for (int i = int(self); i < tiles.x * tiles.y; i += int(group_size)) {
    int index = int(sorted_tiles[i].y);
    ivec2 place = ivec2(index % tiles.x, index / tiles.x) * grid / tiles;
    atomicMax(places[place.y * grid.x + place.x], ~sorted_tiles[i].x);
  }
}

void main() {
  uint self = gl_LocalInvocationIndex;
  if (self < uint(PLACES)) places[self] = 0u;
  memoryBarrierShared();
  barrier();
  gather_places(self);
  ivec2 size = textureSize(cells, 0);
  vec4 totals = vec4(0.0, 0.0, 3e38, 0.0);
  for (int y = int(gl_LocalInvocationID.y); y < size.y; y += int(gl_WorkGroupSize.y)) {
    for (int x = int(gl_LocalInvocationID.x); x < size.x; x += int(gl_WorkGroupSize.x)) {
      totals = combine(totals, texelFetch(cells, ivec2(x, y), 0));
    }
  }
  partial[self] = totals;
  for (uint half_size = group_size / 2u; half_size > 0u; half_size /= 2u) {
    memoryBarrierShared();
    barrier();
    if (self < half_size) partial[self] = combine(partial[self], partial[self + half_size]);
  }
  if (self < uint(PLACES)) results[slot].places[self] = places[self];
  if (self < 2u) reduce_histogram(self);
  if (self == 0u) {
    results[slot].worst_patch = partial[0].x;
    results[slot].sum = partial[0].y;
    results[slot].lowest = partial[0].z;
    results[slot].highest = partial[0].w;
    int tile_count = min(WORST_TILES, tiles.x * tiles.y);
    results[slot].tile_count = tile_count;
    for (int i = 0; i < tile_count; ++i) results[slot].worst_tiles[i] = sorted_tiles[i];
  }
}
