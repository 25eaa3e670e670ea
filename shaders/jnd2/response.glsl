// A band's mask, and its energies through the Transducer. Defines: LEAST_ENERGY.
#include "vision/pyramid.glsl"

uniform sampler2D energies;
uniform sampler2D finer_energies;
uniform float mask_gain;
uniform float loss_weight;
uniform float reference_share;
uniform float exponent;
uniform float slope;
uniform float self;
uniform float pool;

float mask_at(ivec2 at) {
  float sum = 0.0;
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) sum += binomial3(ivec2(x, y)) * fetch_near(finer_energies, 2 * at + ivec2(x, y)).x;
  }
  return sum;
}

float response_at(ivec2 at) {
  vec3 own = texelFetch(energies, at, 0).xyz;  // reference, test, error
  float both = own.x + own.y + LEAST_ENERGY;
  float lost = min(own.y - own.x, 0.0);
  float error = own.z + 0.5 * (loss_weight - 1.0) * lost * (lost / both);
  float inhibition = 1.0 + self * self * (both + (reference_share - 1.0) * own.x) + mask_gain * mask_at(at);
  return error * exp2((exponent - 1.0) * log2(both) - (exponent - slope) * log2(inhibition)) / (1.0 + pool * sqrt(own.x));
}
