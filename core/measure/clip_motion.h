#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "measure/measure.h"
#include "motion/encoder_vectors.h"
#include "motion/search.h"

namespace vdmcheck {

// One frame's pictures, valid during the call that receives them. All three are grey.
struct MotionPictures {
  int index;  // from 1: frame 0 has nothing before it
  const Frame& earlier;
  const Frame& current;
  const Frame& predicted;
  const motion::Field& field;
  const CodedMotion& coded;
};

struct ClipMotionOptions {
  BackendChoice backend = BackendChoice::automatic;
  GpuOptions gpu;
  int threads = 0;  // 0: the cores that the process may use
  motion::Settings search;
  bool keep_fields = false;
  std::function<void(const MotionPictures&)> pictures;
  std::function<void(int frames_done)> progress;
};

// What a prediction leaves of the luma, in code values at the clip's depth.
struct Residual {
  uint64_t sad = 0;
  double mse = 0;
  double psnr = 0;  // dB; infinite for an MSE of 0
};

struct FrameMotion {
  int index = 0;
  Residual before;
  Residual after;
  std::optional<motion::SearchScore> encoder;  // if its vectors were scored
  std::optional<motion::Field> field;          // with keep_fields
};

struct ClipMotion {
  std::string name;
  Size size;
  PixelFormat format;
  Backend backend = Backend::cpu;
  std::string device;
  motion::Settings search;
  std::vector<FrameMotion> frames;  // each but the first
  Residual before;                  // the sum of the frames' SADs, and the mean of their MSEs
  Residual after;
  std::optional<motion::SearchScore> encoder;  // with Vectors::exported
  std::vector<std::string> notes;
};

// Matches each frame of a clip to the one before. Throws Error unless there are two, and all were read.
ClipMotion measure_clip_motion(const Input& input, const ClipMotionOptions& options);

}  // namespace vdmcheck
