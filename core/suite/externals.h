#pragma once

#include <string>
#include <vector>

#include "measure/metrics.h"
#include "suite/variables.h"

namespace vdmcheck {

struct Field;

// What {reference} and {test} are: the case's own files, or its paired frames written out.
enum class ExternalInput { files, y4m, png };

// An [external.NAME] table: a metric that another program measures.
struct External {
  Metric metric;
  std::string origin;
  std::vector<Template> command;
  ExternalInput input = ExternalInput::files;
  std::vector<std::string> after;  // the number follows these texts; without any, it has a line to itself
  std::vector<std::string> cases;  // the names of the [[case]] tables that it measures; empty: all
};

ExternalMetrics metrics_of(const std::vector<External>& externals);

// Throws Error, with the file and line.
std::vector<External> read_externals(const Field& file);

}  // namespace vdmcheck
