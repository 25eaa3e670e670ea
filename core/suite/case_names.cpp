#include "suite/case_names.h"

#include <algorithm>
#include <set>
#include <vector>

#include "base/text.h"

namespace vdmcheck {
namespace {

// By name_key().
std::map<std::string, std::vector<std::string>> names_only_in(std::span<const std::string> names,
                                                              std::span<const std::string> others) {
  const std::set<std::string_view> taken(others.begin(), others.end());
  std::map<std::string, std::vector<std::string>> found;
  for (const std::string& name : names) {
    if (!taken.contains(name)) found[name_key(name)].push_back(name);
  }
  return found;
}

bool has_other_spellings(std::string_view name) {
  return std::ranges::count(name, '=') > 1;
}

}  // namespace

std::string name_key(std::string_view name) {
  if (!has_other_spellings(name)) return std::string(name);
  // A variable's name and its value may each hold a dash, so the parts are not told apart.
  std::vector<std::string_view> parts = split(name, '-');
  std::sort(parts.begin() + 1, parts.end());
  return join({parts.begin(), parts.end()}, "-");
}

std::map<std::string, std::string> respellings(std::span<const std::string> stored,
                                               std::span<const std::string> current) {
  std::map<std::string, std::string> found;
  if (std::ranges::none_of(stored, has_other_spellings)) return found;
  const auto unknown = names_only_in(stored, current);
  if (unknown.empty()) return found;
  for (const auto& [key, names] : names_only_in(current, stored)) {
    const auto old = unknown.find(key);
    if (old != unknown.end() && old->second.size() == 1 && names.size() == 1)
      found[old->second[0]] = names[0];
  }
  return found;
}

}  // namespace vdmcheck
