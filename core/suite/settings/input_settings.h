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
InputKeys input_keys(const Input& reference, const Input& test, const MeasureOptions& options);

// Throws Error on a key or a value that is not known.
void apply(const InputKeys& keys, Settings& settings);

// These throw Error.
double parse_number(std::string_view text);
int parse_whole(std::string_view text, int least, int most);

}  // namespace vdmcheck
