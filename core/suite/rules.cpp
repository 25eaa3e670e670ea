#include "suite/rules.h"

#include <limits>

#include "base/error.h"

namespace vdmcheck {

void validate(const Limit& limit) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  if (limit.max == kInfinity || limit.min == -kInfinity) throw Error("no value could break this limit");
  if (limit.min && limit.max && *limit.min > *limit.max) {
    throw Error("the minimum {} is above the maximum {}", *limit.min, *limit.max);
  }
}

void validate(const Rules& rules, Model model) {
  const auto require = [model](const Metric& metric, std::string_view rule) {
    if (info(model).allows(metric)) return;
    throw Error("{} has a {}, but the {} model does not yield it", info(metric).name, rule, info(model).name);
  };
  for (const auto& [metric, limit] : rules.limits) require(metric, "limit");
  for (const auto& [metric, tolerance] : rules.tolerances) {
    if (tolerance) require(metric, "tolerance");
  }
}

}  // namespace vdmcheck
