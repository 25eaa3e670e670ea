#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/text/console.h"

// Lining text up for a terminal.
namespace vdmcheck {

// Columns that UTF-8 text takes: two for a wide character, none for a combining one or a colour.
size_t text_width(std::string_view text);

std::string padded(std::string_view text, size_t width);

// `lead`, then the text, as whole lines. On a terminal it is broken between phrases, or else words, and goes
// on below its start; anywhere else it stays one line, which a search finds.
std::string folded(std::string_view lead, std::string_view text, Palette palette);

// A label in a column of its own, then any text, folded.
std::string labelled_line(std::string_view label, std::string_view text, Palette palette);

// A "note:" for each, folded.
std::string note_lines(const std::vector<std::string>& notes, std::string_view indent, Palette palette);

// Each column is as wide as its widest cell. One that is empty throughout takes no room.
class TextTable {
 public:
  enum Side { left, right };

  explicit TextTable(std::vector<Side> sides, std::string_view gap = "  ");

  // A row may have fewer cells than there are columns.
  void add(std::vector<std::string> cells);
  void add_heading(std::vector<std::string> cells, Palette palette);

  // Without line ends.
  std::vector<std::string> rows() const;
  std::string lines(std::string_view indent = "") const;
  size_t width() const;

 private:
  std::vector<Side> sides_;
  std::string gap_;
  std::vector<size_t> widths_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace vdmcheck
