#pragma once

#include <functional>
#include <memory>

#include "vision/model.h"

namespace vdmcheck {

using ModelMaker = std::function<std::unique_ptr<VisionModel>(const Viewing&)>;

// The model that `make` gives, behind the conversion that an ICC profile needs. The other analyses keep the
// stored code values.
std::unique_ptr<VisionModel> make_colour_managed(const Viewing& viewing, const ModelMaker& make);

}  // namespace vdmcheck
