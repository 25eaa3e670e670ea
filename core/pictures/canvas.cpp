#include "pictures/canvas.h"

#include <algorithm>
#include <cctype>

namespace vdmcheck {
namespace {

constexpr int kPixelsForEachDotSize = 480;
constexpr int kGlyphPitch = 6;
constexpr int kGlyphHeight = 7;
constexpr size_t kGlyphsInStrip = 10;

constexpr std::string_view kGlyphLetters = "0123456789+-.,ABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::string_view kGlyphStrips[][kGlyphHeight] = {
    {
        " ###    #    ###  ####     #  #####  ###  #####  ###   ###  ",
        "#   #  ##   #   #     #   ##  #     #         # #   # #   # ",
        "#   #   #       #     #  # #  #     #        #  #   # #   # ",
        "#   #   #      #   ###  #  #  ####  ####     #   ###   #### ",
        "#   #   #     #       # #####     # #   #   #   #   #     # ",
        "#   #   #    #        #    #      # #   #   #   #   #     # ",
        " ###   ###  ##### ####     #  ####   ###    #    ###   ###  ",
    },
    {
        "                          #   ####   #### ####  ##### ##### ",
        "  #                      # #  #   # #     #   # #     #     ",
        "  #                     #   # #   # #     #   # #     #     ",
        "#####  ###              #   # ####  #     #   # ####  ####  ",
        "  #                 #   ##### #   # #     #   # #     #     ",
        "  #                 #   #   # #   # #     #   # #     #     ",
        "              #    #    #   # ####   #### ####  ##### #     ",
    },
    {
        " #### #   #  ###    ### #   # #     #   # #   #  ###  ####  ",
        "#     #   #   #       # #  #  #     ## ## ##  # #   # #   # ",
        "#     #   #   #       # # #   #     # # # ##  # #   # #   # ",
        "#  ## #####   #       # ##    #     #   # # # # #   # ####  ",
        "#   # #   #   #       # # #   #     #   # #  ## #   # #     ",
        "#   # #   #   #   #   # #  #  #     #   # #  ## #   # #     ",
        " #### #   #  ###   ###  #   # ##### #   # #   #  ###  #     ",
    },
    {
        " ###  ####   #### ##### #   # #   # #   # #   # #   # ##### ",
        "#   # #   # #       #   #   # #   # #   # #   # #   #     # ",
        "#   # #   # #       #   #   # #   # #   #  # #   # #     #  ",
        "#   # ####   ###    #   #   #  # #  #   #   #     #     #   ",
        "# # # # #       #   #   #   #  # #  # # #  # #    #    #    ",
        "#  #  #  #      #   #   #   #   #   ## ## #   #   #   #     ",
        " ## # #   # ####    #    ###    #   #   # #   #   #   ##### ",
    },
};

void draw_glyph(Frame& frame, size_t glyph, int left, int top, int dot, Rgb colour) {
  for (int row = 0; row < kGlyphHeight; ++row) {
    const std::string_view dots =
        kGlyphStrips[glyph / kGlyphsInStrip][row].substr(glyph % kGlyphsInStrip * kGlyphPitch);
    for (int column = 0; column < kGlyphPitch; ++column) {
      if (dots[column] == '#')
        fill_rectangle(frame, left + column * dot, top + row * dot, {dot, dot}, colour);
    }
  }
}

}  // namespace

int dot_size(Size picture) {
  return std::max(1, picture.width / kPixelsForEachDotSize);
}

void fill_rectangle(Frame& frame, int left, int top, Size size, Rgb colour) {
  for (int plane = 0; plane < 3; ++plane) {
    for (int y = top; y < top + size.height; ++y) {
      std::fill_n(frame.row<uint8_t>(plane, y) + left, size.width, colour[plane]);
    }
  }
}

int text_columns(std::string_view text) {
  return static_cast<int>(text.size()) * kGlyphPitch - 1;
}

void draw_text(Frame& frame, std::string_view text, int left, int top, int dot, Rgb colour) {
  for (const unsigned char letter : text) {
    const size_t glyph = kGlyphLetters.find(static_cast<char>(std::toupper(letter)));
    if (glyph != std::string_view::npos) draw_glyph(frame, glyph, left, top, dot, colour);
    left += kGlyphPitch * dot;
  }
}

}  // namespace vdmcheck
