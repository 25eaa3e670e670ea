#pragma once

#include <vdmcheck/core.h>

#include "image/frame.h"

namespace vdmcheck::api {

// `frame` has the view's size and format. Throws Error if the planes cannot hold such a frame.
void copy_samples(const core::FrameView& view, Frame& frame);

// Throws Error unless the two differ only in their planes.
void require_same_signal(const core::FrameView& view, const core::FrameView& first);

}  // namespace vdmcheck::api
