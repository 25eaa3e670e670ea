#pragma once

#include <string>

namespace vdmcheck {

// A JSON Schema (draft 7) of a suite's file, for editors. read_suite() refuses more than a schema can.
std::string suite_schema();

}  // namespace vdmcheck
