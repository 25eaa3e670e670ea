#pragma once

#include <memory>
#include <optional>
#include <string>

#include "measure/analysers/analyser.h"

namespace vdmcheck {

// `viewing`, with both sides in their common signal.
Viewing common_viewing(const Viewing& viewing);

// How the sides reach it, as "the reference's yuv420p converted to yuv420p10"; none if both are in it.
std::optional<std::string> describe_conversion(const Viewing& viewing);

// Converts the frames of `viewing` for analysers that were made for common_viewing().
std::unique_ptr<Analyser> in_common_signal(Analysers analysers, const Viewing& viewing);

}  // namespace vdmcheck
