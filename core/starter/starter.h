#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/settings/input_settings.h"

namespace vdmcheck {

// A command that makes a file. Its words may hold {reference}, {output} and {decoded}.
struct StarterStep {
  std::vector<std::string> command;
  std::string file;
};

// The variable that sets the rate. Its name is empty if there is none.
struct StarterSweep {
  std::string variable;
  std::vector<std::string> values;
};

// What a project's first suite says.
struct Starter {
  std::filesystem::path suite;
  std::filesystem::path schema;  // beside the suite
  std::vector<std::filesystem::path> references;
  StarterStep encode;
  StarterStep decode;  // may be empty
  StarterSweep sweep;
  InputKeys input_keys;
  bool encoder_stands_in = false;  // for the user's own
};

// Throws Error on text that TOML cannot hold.
std::string starter_suite(const Starter& starter);

// A few small frames of texture, edges, gradients, colour and motion, as a Y4M file.
std::string starter_clip();

}  // namespace vdmcheck
