#pragma once

#include <map>
#include <string>
#include <string_view>

#include "suite/settings/setting_table.h"
#include "suite/settings/settings.h"

namespace vdmcheck {

// Some of input_settings(), as text, by key.
using InputKeys = std::map<std::string, std::string>;

// The settings under which a pair is read in this way again.
InputKeys input_keys(const PairSpec& pair);

// The reverse. It skips a key that is not known, and throws Error on a value that is not.
PairSpec pair_of(const std::filesystem::path& reference, const std::filesystem::path& test,
                 const InputKeys& keys);

// These throw Error.
double parse_number(std::string_view text);
int parse_whole(std::string_view text, int least, int most);

}  // namespace vdmcheck
