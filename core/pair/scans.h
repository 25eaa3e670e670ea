#pragma once

#include <string_view>

#include "pair/conditions.h"
#include "pair/open.h"

namespace vdmcheck {

// "interlaced, top field first"
std::string_view describe(Scan scan);

// Each side's scan as declared, else as tagged, else its partner's. They may differ only if both are
// declared.
// Throws Error.
Scans resolve_scans(const ClipPair& clips, const Declared& reference, const Declared& test);

}  // namespace vdmcheck
