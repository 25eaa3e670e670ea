#include "base/error.h"
#include "explore/server.h"

namespace vdmcheck::explore {

void serve(Session& /*session*/, const ServerOptions& /*options*/) {
  throw Error("this build cannot serve a page, as it was made without libcpp-httplib-dev");
}

}  // namespace vdmcheck::explore
