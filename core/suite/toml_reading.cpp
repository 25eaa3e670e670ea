#include "suite/toml_reading.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/names.h"
#include "base/text.h"

namespace vdmcheck {

toml::table read_toml(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  try {
    return toml::parse(std::string_view(text), path.string());
  } catch (const toml::parse_error& error) {
    throw Error("{}:{}: {}", path.string(), error.source().begin.line, error.description());
  }
}

std::string origin_of(const toml::node& node) {
  const toml::source_region& source = node.source();
  return fmt::format("{}:{}", source.path ? *source.path : "", std::max(source.begin.line, 1U));
}

std::string Field::text() const {
  if (!node.is_string()) must_be("a string, in quotes");
  std::string value = word();
  if (value.empty()) must_be("a string that is not empty");
  return value;
}

double Field::number() const {
  if (const auto* integer = node.as_integer()) return static_cast<double>(integer->get());
  const auto* real = node.as_floating_point();
  if (real == nullptr) must_be(node.is_string() ? "a number, without quotes" : "a number");
  if (std::isnan(real->get())) must_be("a number, not nan");
  return real->get();
}

int Field::count() const {
  const auto* integer = node.as_integer();
  if (integer == nullptr || integer->get() < 1 || integer->get() > std::numeric_limits<int>::max()) {
    must_be("a whole number above 0");
  }
  return static_cast<int>(integer->get());
}

const toml::table& Field::table() const {
  if (!node.is_table()) must_be("a table");
  return *node.as_table();
}

const toml::array& Field::array() const {
  if (!node.is_array()) must_be("an array");
  return *node.as_array();
}

std::string Field::word() const {
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (node.is_floating_point()) return fmt::format("{}", number());
  if (!node.is_string()) must_be("a string or a number");
  const std::string& value = node.as_string()->get();
  if (value.find('\0') != std::string::npos) must_be("free of NUL characters");
  return value;
}

Field Field::operator[](std::string_view inner) const {
  const toml::node* value = table().get(inner);
  if (value == nullptr) throw Error("{}: '{}' has no '{}'", origin_of(node), key, inner);
  return {inner, *value};
}

void Field::allow_only(const std::vector<std::string_view>& keys) const {
  for (const auto& [inner, value] : table()) {
    if (std::find(keys.begin(), keys.end(), inner.str()) != keys.end()) continue;
    throw Error("{}: {}", origin_of(value), unknown_name_message("key", inner.str(), keys));
  }
}

void Field::must_be(std::string_view expected) const {
  throw Error("{}: '{}' must be {}", origin_of(node), key, expected);
}

}  // namespace vdmcheck
