#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace vdmcheck {

// The valid name that takes the fewest edits to reach from `name`. `valid` is not empty.
std::string_view nearest_name(std::string_view name, std::span<const std::string_view> valid);

// "unknown display 'phoen'; did you mean 'phone'?", where `kind` is "display".
std::string unknown_name_message(std::string_view kind, std::string_view name,
                                 std::span<const std::string_view> valid);

template <class T>
struct Named {
  std::string_view name;
  T value;
};

// The names in a table that find_named() searches.
template <class Table>
std::vector<std::string> names_in(const Table& table) {
  std::vector<std::string> names;
  names.reserve(table.size());
  for (const auto& row : table) names.emplace_back(row.name);
  return names;
}

// The row of `table` whose `name` is this one. Throws Error, with the nearest valid name.
template <class Table>
const auto& find_named(std::string_view kind, std::string_view name, const Table& table) {
  std::vector<std::string_view> names;
  for (const auto& row : table) {
    if (row.name == name) return row;
    names.push_back(row.name);
  }
  throw Error("{}", unknown_name_message(kind, name, names));
}

// The enumerator, up to `last`, to which `name_of` gives this name. Throws Error, with the nearest valid
// name.
template <class Enum>
Enum enumerator_named(std::string_view kind, std::string_view name, Enum last,
                      std::string_view (*name_of)(Enum)) {
  std::vector<Named<Enum>> table;
  for (int i = 0; i <= static_cast<int>(last); ++i)
    table.push_back({name_of(static_cast<Enum>(i)), static_cast<Enum>(i)});
  return find_named(kind, name, table).value;
}

}  // namespace vdmcheck
