#include "suite/rules.h"

#include <cmath>
#include <limits>

#include "base/error.h"
#include "base/text.h"
#include "image/variation.h"

namespace vdmcheck {

void validate(const Limit& limit) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  if (limit.max == kInfinity || limit.min == -kInfinity) throw Error("no value could break this limit");
  if (limit.min && limit.max && *limit.min > *limit.max) {
    throw Error("the minimum {} is above the maximum {}", *limit.min, *limit.max);
  }
}

Replicates parse_replicates(std::string_view text) {
  constexpr int kCountWithoutLooks = 4;
  if (text == "auto") return {kCountWithoutLooks, true};
  const double count = to_number(text).value_or(0);
  if (count < 1 || count > kMostReplicates || count != std::floor(count))
    throw Error("the number of replicates must be 'auto' or a whole number from 1 to {}, not '{}'",
                kMostReplicates, text);
  return {static_cast<int>(count)};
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
