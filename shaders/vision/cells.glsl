// Reduces each cell of the maps to (sum of JND ^ summation, sum, minimum, maximum), and fills the histograms.
// Those hold integers, so the order in which invocations add to them does not matter.
#include "dispatch.glsl"
#include "histogram.glsl"

layout(local_size_x = 16, local_size_y = 16) in;
const uint group_size = gl_WorkGroupSize.x * gl_WorkGroupSize.y;

uniform sampler2D luma_energy;
uniform sampler2D chroma_energy;
uniform int cell_samples;
uniform float summation;
writeonly uniform image2D cells;

// A group has at most 2^14 samples, whose fractions fit in 32 bits.
shared uint group_counts[2 * BIN_COUNT];
shared uint group_fractions[2 * BIN_COUNT];

void count(uint first_bin, float energy) {
  uint place = histogram_place(sqrt(energy));
  uint bin = first_bin + (place >> FRACTION_BITS);
  atomicAdd(group_counts[bin], 1u);
  atomicAdd(group_fractions[bin], place & ((1u << FRACTION_BITS) - 1u));
}

void reduce_cell(ivec2 cell) {
  ivec2 first = cell * cell_samples;
  ivec2 end = min(first + cell_samples, textureSize(luma_energy, 0));
  vec4 totals = vec4(0.0, 0.0, 3e38, 0.0);
  for (int y = first.y; y < end.y; ++y) {
    for (int x = first.x; x < end.x; ++x) {
      float luma = texelFetch(luma_energy, ivec2(x, y), 0).r;
      float chroma = texelFetch(chroma_energy, ivec2(x, y), 0).r;
      float jnd = sqrt(luma + chroma);
      totals = vec4(totals.x + (jnd > 0.0 ? pow(jnd, summation) : 0.0), totals.y + jnd, min(totals.z, jnd),
                    max(totals.w, jnd));
      count(0u, luma);
      count(uint(BIN_COUNT), chroma);
    }
  }
  imageStore(cells, cell, totals);
}

void main() {
  for (uint bin = gl_LocalInvocationIndex; bin < 2 * BIN_COUNT; bin += group_size) {
    group_counts[bin] = 0u;
    group_fractions[bin] = 0u;
  }
  memoryBarrierShared();
  barrier();
  ivec2 cell = INVOCATION;
  if (all(lessThan(cell, imageSize(cells)))) reduce_cell(cell);
  memoryBarrierShared();
  barrier();
  for (uint bin = gl_LocalInvocationIndex; bin < 2 * BIN_COUNT; bin += group_size) {
    if (group_counts[bin] == 0u) continue;
    atomicAdd(bins[bin].count, group_counts[bin]);
    uint before = atomicAdd(bins[bin].fractions_low, group_fractions[bin]);
    if (before + group_fractions[bin] < before) atomicAdd(bins[bin].fractions_high, 1u);
  }
}
