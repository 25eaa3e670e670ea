#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>

#include "suite/settings.h"

namespace vdmcheck {

// A setting that describes or pairs the inputs. Each is both an option and a key of a suite.
struct InputSetting {
  std::string key;     // "test_pix_fmt"
  std::string option;  // "--test-pix-fmt"
  std::string_view value_name;
  std::string help;
  bool takes_numbers;
  std::function<void(Settings&, std::string_view)> set;  // throws Error on a bad value
};

std::span<const InputSetting> input_settings();

// Settings as text, by key.
using InputKeys = std::map<std::string, std::string>;

// The settings under which a pair is read in this way again.
InputKeys input_keys(const Input& reference, const Input& test, std::optional<Scaler> scale);

// Throws Error on a key or a value that is not known.
void apply(const InputKeys& keys, Settings& settings);

// Throws Error.
int parse_whole(std::string_view text, int least, int most);

}  // namespace vdmcheck
