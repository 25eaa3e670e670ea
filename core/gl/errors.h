#pragma once

#include "base/error.h"

namespace vdmcheck::gl {

// The device is too small for the work, which the CPU may yet do.
class NoRoom : public Error {
 public:
  using Error::Error;
};

}  // namespace vdmcheck::gl
