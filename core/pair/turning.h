#pragma once

#include <memory>

#include "media/source.h"

namespace vdmcheck {

// Gives the frames of `source` as its orientation tag shows them, with a note.
std::unique_ptr<Source> as_displayed(std::unique_ptr<Source> source);
// Gives them as stored, with a note that the tag was not applied.
std::unique_ptr<Source> as_stored(std::unique_ptr<Source> source);

// Whether `partner` matches `stored` only if `orientation` is not applied: in size, or else in content.
bool matches_only_as_stored(const Frame& stored, Orientation orientation, const Frame& partner);

}  // namespace vdmcheck
