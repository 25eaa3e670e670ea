#pragma once

#include <filesystem>
#include <string_view>

#include "starter/starter.h"

namespace vdmcheck {

// An encoder for a first suite, until the project's own takes its place. Its output is the same on every run.
struct ExampleEncoder {
  std::string_view name;  // for people
  StarterStep step;
  StarterSweep sweep;
};

// The best that works on this machine, found by trying each on the starter clip. The last resort copies its
// reference, whose extension this is. Throws Error if none works.
ExampleEncoder find_example_encoder(const std::filesystem::path& extension);

}  // namespace vdmcheck
