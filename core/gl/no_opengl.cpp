#include "base/error.h"
#include "gl/driver.h"

namespace vdmcheck::gl {

std::unique_ptr<Driver> open_driver(Accept /*accept*/) {
  throw Error("this build has no GL (it was configured with -DVDMCHECK_GL=OFF)");
}

bool is_built() {
  return false;
}

}  // namespace vdmcheck::gl
