// Exhaustive block matching, by the rules of motion/search.h. A work group takes one block.
// Defines: BLOCK, RANGE, INVOCATIONS.
#include "dispatch.glsl"

layout(local_size_x = INVOCATIONS) in;

uniform usampler2D current;
uniform usampler2D earlier;

layout(std430) readonly buffer Candidates {
  ivec2 candidates[];  // in the order in which they win ties; the first is zero
};

struct Match {
  ivec2 vector;
  uint sad_before;
  uint inverted_sad_after;  // so that a block which was never written is no perfect match
};

layout(std430) writeonly buffer Matches {
  Match matches[];
};

const int kWindow = BLOCK + 2 * RANGE;
const int kCandidates = (2 * RANGE + 1) * (2 * RANGE + 1);
const uint kNone = 0xffffffffu;

shared int block[BLOCK * BLOCK];
shared int window[kWindow * kWindow];
shared uint least_sad;
shared uint least_rank;

int sample_at(usampler2D luma, ivec2 place) {
  return int(texelFetch(luma, clamp(place, ivec2(0), textureSize(luma, 0) - 1), 0).r);
}

uint block_sad(ivec2 vector, ivec2 inside) {
  int corner = (vector.y + RANGE) * kWindow + vector.x + RANGE;
  int sum = 0;
  for (int y = 0; y < inside.y; ++y) {
    for (int x = 0; x < inside.x; ++x) sum += abs(block[y * BLOCK + x] - window[corner + y * kWindow + x]);
  }
  return uint(sum);
}

void main() {
  int self = int(gl_LocalInvocationIndex);
  ivec2 origin = GROUP * BLOCK;
  ivec2 inside = min(ivec2(BLOCK), textureSize(current, 0) - origin);

  for (int i = self; i < BLOCK * BLOCK; i += INVOCATIONS) {
    block[i] = sample_at(current, origin + ivec2(i % BLOCK, i / BLOCK));
  }
  for (int i = self; i < kWindow * kWindow; i += INVOCATIONS) {
    window[i] = sample_at(earlier, origin - RANGE + ivec2(i % kWindow, i / kWindow));
  }
  if (self == 0) {
    least_sad = kNone;
    least_rank = kNone;
  }
  memoryBarrierShared();
  barrier();

  uint unmoved = 0u;
  uint best_sad = kNone;
  uint best_rank = kNone;
  for (int rank = self; rank < kCandidates; rank += INVOCATIONS) {
    uint sad = block_sad(candidates[rank], inside);
    if (rank == 0) unmoved = sad;
    if (sad < best_sad) {
      best_sad = sad;
      best_rank = uint(rank);
    }
  }

  // A deep SAD and its rank do not fit one 32-bit key, so they are reduced in turn.
  atomicMin(least_sad, best_sad);
  memoryBarrierShared();
  barrier();
  if (best_sad == least_sad) atomicMin(least_rank, best_rank);
  memoryBarrierShared();
  barrier();

  if (self == 0) {
    matches[GROUP.y * int(gl_NumWorkGroups.x) + GROUP.x] =
        Match(candidates[least_rank], unmoved, ~least_sad);
  }
}
