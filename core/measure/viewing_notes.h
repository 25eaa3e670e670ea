#pragma once

#include <string>
#include <vector>

#include "measure/models.h"
#include "vision/model.h"

namespace vdmcheck {

// Notes what the model is blind to, where `viewing` lies outside what it was calibrated on, and where the
// display hides the signal.
void note_viewing(const ModelInfo& model, const Viewing& viewing, std::vector<std::string>& notes);

}  // namespace vdmcheck
