#pragma once

#include <string_view>

#include "jnd2/parameters.h"

// The third version of the Sarnoff JND model, which is fitted to rank encoders as people do. It has no code
// of its own: give calibrated() to the models of jnd2/jnd2.h.

namespace vdmcheck::jnd3 {

// Changes whenever results do.
constexpr std::string_view kModelVersion = "1";

using jnd2::Parameters;

const Parameters& calibrated();

}  // namespace vdmcheck::jnd3
