#include "suite/toml_string.h"

#include <toml++/toml.h>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += is_control(letter) ? fmt::format("\\u{:04X}", int{letter}) : std::string(1, letter);
  }
  quoted += '"';
  try {
    if (toml::parse("text = " + quoted)["text"].value<std::string_view>() == text) return quoted;
  } catch (const toml::parse_error&) {
    // Reported below.
  }
  throw Error("'{}' is not UTF-8, as text in TOML must be", text);
}

}  // namespace vdmcheck
