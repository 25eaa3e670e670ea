#pragma once

#include <memory>

#include "image/place.h"
#include "media/source.h"
#include "media/video/scale.h"

// Sources that give another's frames, changed as the user asked. Each adds its note, and throws Error.
namespace vdmcheck {

// Replaces `source`, which has a frame, with one that gives the same frames, and returns the first of them.
// That is valid until it is read.
const Frame& peek_first_frame(std::unique_ptr<Source>& source);

// Evenly spaced, whatever their timestamps.
std::unique_ptr<Source> at_rate(std::unique_ptr<Source> source, double frames_per_second);

// The same three planes as RGB or as Y'CbCr. The source has a coded order.
std::unique_ptr<Source> as_family(std::unique_ptr<Source> source, ColourFamily family);

std::unique_ptr<Source> cropped_source(std::unique_ptr<Source> source, Place window);

// Each frame that has another size is scaled to this one.
std::unique_ptr<Source> scaled_source(std::unique_ptr<Source> source, Size size, ChromaSiting siting,
                                      Scaler scaler);

}  // namespace vdmcheck
