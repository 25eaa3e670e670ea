#pragma once

#include <toml++/toml.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

// Strict reading of TOML, for this folder's sources alone. Each Error begins with the file and line.
namespace vdmcheck {

toml::table read_toml(const std::filesystem::path& path);

// "quality.toml:12"
std::string origin_of(const toml::node& node);

// Gives the file and line of `node` to an Error that `action` throws.
template <class Action>
auto located(const toml::node& node, Action action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error("{}: {}", origin_of(node), error.what());
  }
}

// A value, with the key that messages call it by.
struct Field {
  std::string_view key;
  const toml::node& node;

  std::string text() const;  // not empty
  double number() const;     // an integer too; never NaN
  int count() const;         // above 0
  const toml::table& table() const;
  const toml::array& array() const;
  // A string as it is, or a number as text.
  std::string word() const;

  // A key that this table must have.
  Field operator[](std::string_view inner) const;
  // Refuses any other key in this table.
  void allow_only(const std::vector<std::string_view>& keys) const;

  [[noreturn]] void must_be(std::string_view expected) const;
};

}  // namespace vdmcheck
