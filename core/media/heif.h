#pragma once

#include <optional>

#include "media/byte_stream.h"
#include "media/presentation.h"

namespace vdmcheck {

// How the main picture of an AVIF or HEIC file is shown, which libavformat reads in part or not at all. None
// for another kind of file. Takes nothing from `stream`. Throws Error for transparency and for a grid, which
// libavformat would drop or misread.
std::optional<Presentation> heif_presentation(ByteStream& stream);

}  // namespace vdmcheck
