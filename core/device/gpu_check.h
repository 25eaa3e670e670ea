#pragma once

#include <span>
#include <string>
#include <vector>

#include "motion/search.h"
#include "vision/model.h"

// Runs each analysis on both backends, on a generated clip.
namespace vdmcheck {

// For a frame, but for the memory, which is held throughout.
struct GpuCost {
  double passes = 0;
  double uploaded_bytes = 0;
  double read_bytes = 0;
  double waits = 0;  // before the clip's end
  size_t texture_bytes = 0;
  size_t buffer_bytes = 0;
};

struct GpuTrial {
  std::string name;
  double difference = 0;  // by summary_difference() or match_difference()
  double tolerance = 0;
  double gl_seconds = 0;  // a frame
  double cpu_seconds = 0;
  GpuCost cost;

  bool agrees() const { return difference <= tolerance; }
};

struct GpuCheck {
  std::string renderer;
  bool is_software = false;
  std::string simd_target;
  Size size;
  int frames = 0;
  std::vector<GpuTrial> trials;

  bool agrees() const;
};

// Times `frames` frames, after two that compile the programs. Throws Error if the device fails.
GpuCheck check_gpu(gl::Context& context, Size size, int frames);

// The greatest difference in any frame's figures and tiles, as a share of the CPU's. Infinite for NaN or a
// lost frame.
double summary_difference(std::span<const FrameSummary> gl, std::span<const FrameSummary> cpu);
// The share of blocks whose vector or SADs differ.
double match_difference(std::span<const motion::Match> gl, std::span<const motion::Match> cpu);

}  // namespace vdmcheck
