#pragma once

#include <string_view>

#include "image/frame.h"
#include "pictures/heat_scale.h"

// Drawing on 8-bit RGB frames. What is drawn must lie inside the frame.
namespace vdmcheck {

constexpr Rgb kLegendBackground = {44, 44, 48};
constexpr Rgb kLegendInk = {176, 176, 182};

// Pixels a side of the dots in which text and legends are laid out. They grow with the picture.
int dot_size(Size picture);

void fill_rectangle(Frame& frame, int left, int top, Size size, Rgb colour);

// The width of a text, in dots.
int text_columns(std::string_view text);

// Seven dots high, in capitals. A character without a glyph is a space.
void draw_text(Frame& frame, std::string_view text, int left, int top, int dot, Rgb colour);

}  // namespace vdmcheck
