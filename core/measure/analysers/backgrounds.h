#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "measure/analysers/analyser.h"

namespace vdmcheck {

using AnalysersMaker = std::function<Analysers(const std::optional<MapRequest>& maps)>;

// Runs one set of analysers on the frames laid on a dark background, and another on a light background, and
// keeps the worse of each figure. `maps` receives the worse of the two maps, with the light background's
// pictures.
std::unique_ptr<Analyser> on_two_backgrounds(const AnalysersMaker& make, const Viewing& viewing,
                                             const std::optional<MapRequest>& maps);

}  // namespace vdmcheck
