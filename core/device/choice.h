#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/files.h"

// Whether a measurement runs on a GPU, and on which.
namespace vdmcheck {

namespace gl {
class Context;
}

enum class BackendChoice { automatic, gl, cpu };
enum class Backend { gl, cpu };

struct GpuOptions {
  std::string device;        // see gl::open_driver()
  bool takes_turns = false;  // see device/turn.h. A host that keeps several meters open would wait for itself
};

struct ChosenGpu {
  std::unique_ptr<FileLock> turn;
  std::unique_ptr<gl::Context> context;  // none for the CPU
  std::optional<std::string> note;       // why a GPU that is there was not trusted
};

// False if it is certain, without loading a driver, that the CPU will do this much work. `pixels` are those
// of all frames, if that is known.
bool may_choose_gpu(BackendChoice choice, const GpuOptions& options, std::optional<double> pixels);

// `automatic` takes hardware that is free and agrees with the CPU, if the work repays it. Throws Error if
// `gl` is chosen and there is no context to be had.
ChosenGpu choose_gpu(BackendChoice choice, const GpuOptions& options, std::optional<double> pixels);

// The widest that this processor has kernels for.
std::string simd_target();

}  // namespace vdmcheck
