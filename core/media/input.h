#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "image/plane.h"
#include "media/size_and_rate.h"
#include "media/tags.h"

namespace vdmcheck {

// The order of an interlaced frame's fields in time.
enum class Scan { progressive, top_first, bottom_first };

// What the user says of an input. Raw video needs it, having no header. Colour and scan override a file's
// tags.
struct Declared {
  std::optional<Size> size;
  std::optional<std::string> pix_fmt;  // FFmpeg's name
  std::optional<double> frames_per_second;
  ColourTags colour;
  std::optional<Scan> scan;
};

// The frames of an input that are measured, counted from 0 in display order.
struct FrameRange {
  int first = 0;
  std::optional<int> count;  // none: to the end
};

// Whether the encoder's motion vectors are read too. An input that has none to give is then refused.
enum class Vectors { ignored, exported };

struct Input {
  std::filesystem::path path;  // a local file, a FIFO or a numbered sequence; "-" is standard input
  Declared declared;
  Vectors vectors = Vectors::ignored;
  FrameRange frames;
};

}  // namespace vdmcheck
