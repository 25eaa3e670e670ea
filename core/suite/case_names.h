#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

// Up to release 0.3, `bd_rate.over` moved its variable to the end of a name, so stored names may list the
// variables in another order: "clip-speed=1-crf=22" is "clip-crf=22-speed=1".
namespace vdmcheck {

// Equal for the spellings of one name.
std::string name_key(std::string_view name);

// For each of `stored` that is not among `current`, the one other spelling there that `stored` lacks, if any.
std::map<std::string, std::string> respellings(std::span<const std::string> stored,
                                               std::span<const std::string> current);

}  // namespace vdmcheck
