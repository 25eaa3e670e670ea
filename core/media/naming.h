#pragma once

#include <string>

#include "base/error.h"

namespace vdmcheck {

// Runs `action`, and puts the name of a file before the message of its Error.
template <class Action>
auto naming(const std::string& name, Action action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error("{}: {}", name, error.what());
  }
}

}  // namespace vdmcheck
