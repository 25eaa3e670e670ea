#pragma once

#include "gate/clips.h"

namespace vdmcheck {

// Whether more replicates are unlikely to change the verdict on these clips. Without any, the noise is only
// assumed, so nothing but a plain result will do.
bool is_settled(const VerdictRequest& request, const JudgedClips& clips, const Change& change);

}  // namespace vdmcheck
