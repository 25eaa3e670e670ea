#pragma once

#include <optional>

#include "gate/verdict.h"

namespace vdmcheck {

struct Artefact {
  Finding finding;
  bool is_chance = false;  // too few of the replicates have one like it
};

// The reading that lies furthest beyond what the baseline has near it in space and time, if any is too far.
// Without probes on both sides, only the JNDs of places are compared. The two have one size and length.
std::optional<Artefact> find_artefact(const Measurement& measurement, const Record& recorded,
                                      const RdPair& rd);

}  // namespace vdmcheck
