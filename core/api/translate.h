#pragma once

#include <vdmcheck/core.h>

#include "measure/measure.h"
#include "media/source.h"

// From the public types to the folders' own. Each throws Error on what is not valid.
namespace vdmcheck::api {

Description translate(const core::FrameView& view);
MeasureOptions translate(const core::Options& options);

}  // namespace vdmcheck::api
