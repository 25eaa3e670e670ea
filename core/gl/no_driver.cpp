#include "base/error.h"
#include "gl/driver.h"

namespace vdmcheck::gl {
namespace {

[[noreturn]] void refuse() {
  throw Error("this build has no GL (it was configured with -DVDMCHECK_GL=OFF)");
}

}  // namespace

std::unique_ptr<Driver> open_driver(std::string_view /*device*/) {
  refuse();
}

std::vector<std::string> list_devices() {
  refuse();
}

bool may_have_gpu() {
  return false;
}

bool is_built() {
  return false;
}

}  // namespace vdmcheck::gl
