#pragma once

#include <memory>

#include "jnd2/parameters.h"
#include "vision/model.h"

namespace vdmcheck::reference {

// The JND model as docs/models.md states it, with no thought for speed.
std::unique_ptr<VisionModel> make_jnd_model(const Viewing& viewing);
std::unique_ptr<VisionModel> make_jnd2_model(const Viewing& viewing, const jnd2::Parameters& parameters);

}  // namespace vdmcheck::reference
