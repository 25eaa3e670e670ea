// Sums the bands' differences, squared, from coarse to fine.

uniform float share;
uniform bool first_band;  // of its level, which then starts from `coarser`
uniform sampler2D coarser;
layout(r32f) uniform image2D energy;

void add_to_energy(ivec2 at, float difference) {
  vec4 before = first_band ? expanded(coarser, at) : imageLoad(energy, at);
  imageStore(energy, at, before + share * difference);
}
