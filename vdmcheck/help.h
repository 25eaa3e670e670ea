#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "command.h"

// What the program says of itself.
namespace vdmcheck {

std::string program_help(std::span<const Command> commands);
std::string command_help(const Command& command);
std::string man_page(std::span<const Command> commands);
std::string bash_completion(std::span<const Command> commands);

// The rest is what those share.

constexpr std::string_view kProgramSummary = "a perceptual quality gate for codec projects";

inline constexpr auto kProgramExamples = std::to_array<Example>({
    {"From nothing to a recorded, passing gate",
     "vdmcheck init\nvdmcheck run quality.toml --update-baseline\nvdmcheck run quality.toml"},
    {"See how visible an encode's errors are, and where",
     "vdmcheck compare source.y4m encoded.mp4 --html report.html"},
});

// "[OPTIONS] REFERENCE TEST"
std::string synopsis(const Command& command);

// "FILE" or "auto|gl|cpu"; empty for a flag or an argument.
std::string value_label(const Option& option);

// Its help, and what else is known of it.
std::string description(const Option& option);

// "--reference-size" and "--test-size", of "--size".
std::vector<std::string> one_sided_forms(const Option& option, const OptionGroup& group);

}  // namespace vdmcheck
