#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "suite/suite.h"

namespace vdmcheck {

// A suite has one verdict, whose tolerances any of its cases may write. Both functions throw Error.
class VerdictTolerances {
 public:
  void add(const Case& entry);

  // Also tells the cases what is gated. None if no case has the efficiency judge.
  std::optional<VerdictRequest> request(std::span<Case> cases) const;

 private:
  struct Written {
    std::optional<double> percent;
    std::string origin;
  };

  std::map<Metric, Written> written_;
};

}  // namespace vdmcheck
