#pragma once

#include <functional>

namespace vdmcheck {

// Of `value` for each item of a range that is not empty.
template <class Range, class Value>
double mean_over(const Range& range, Value value) {
  double sum = 0;
  for (const auto& item : range) sum += std::invoke(value, item);
  return sum / static_cast<double>(range.size());
}

}  // namespace vdmcheck
