#pragma once

#include <array>
#include <string_view>

#include "gate/curve.h"
#include "gate/efficiency.h"

// As stored results and every report spell them.
namespace vdmcheck {

constexpr std::string_view status_name(Status status) {
  constexpr std::array<std::string_view, 3> kNames = {"pass", "fail", "error"};
  return kNames[static_cast<size_t>(status)];
}

constexpr std::string_view row_status_name(RowStatus status) {
  constexpr std::array<std::string_view, 4> kNames = {"skipped", "pass", "fail", "error"};
  return kNames[static_cast<size_t>(status)];
}

constexpr std::string_view outcome_name(Outcome outcome) {
  constexpr std::array<std::string_view, 4> kNames = {"identical", "same", "better", "worse"};
  return kNames[static_cast<size_t>(outcome)];
}

}  // namespace vdmcheck
