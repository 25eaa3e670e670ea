#pragma once

#include <optional>

#include "gate/verdict.h"

namespace vdmcheck {

// The reading that lies furthest beyond what the baseline has near it in space and time, if any is too far.
// Without probes on both sides, only the JNDs of places are compared. The two have one size and length.
std::optional<GuardFailure> find_artefact(const Measurement& measurement, const Record& recorded,
                                          const RdPair& rd);

}  // namespace vdmcheck
