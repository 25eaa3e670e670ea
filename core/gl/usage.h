#pragma once

#include <cstddef>

namespace vdmcheck::gl {

// What a context has been asked to do since it was made, and what it holds now. Memory is as requested: a
// driver adds padding of its own.
struct Usage {
  size_t passes = 0;  // compute dispatches
  size_t uploaded_bytes = 0;
  size_t read_bytes = 0;
  size_t waits = 0;  // read-backs that leave the GPU with nothing to do
  size_t texture_bytes = 0;
  size_t buffer_bytes = 0;  // with those that stage uploads
};

}  // namespace vdmcheck::gl
