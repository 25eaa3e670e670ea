#pragma once

#include <functional>
#include <string>

#include "explore/session.h"

namespace vdmcheck::explore {

struct ServerOptions {
  int port = 0;                                      // 0: any that is free
  std::function<void(const std::string&)> announce;  // is given the page's address, once that answers
  std::function<bool()> should_stop;                 // is asked many times a second
};

// Serves the session on loopback, to whoever has that address, until it should stop. No command is then left
// running. Throws Error if it cannot listen, or if a pair's first frame cannot be measured.
void serve(Session& session, const ServerOptions& options);

}  // namespace vdmcheck::explore
