#include "report/text/layout.h"

#include <algorithm>
#include <clocale>
#include <cwchar>
#include <utility>

namespace vdmcheck {
namespace {

constexpr size_t kLabelColumns = 11;

// This thread reads UTF-8 while it lives, whatever the user's locale.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const auto utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  ~Utf8Locale() { uselocale(before_); }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t before_;
};

// Up to the first comma, semicolon or full stop that ends a word.
std::string_view first_phrase(std::string_view text) {
  const size_t end = std::min({text.find(", "), text.find("; "), text.find(". ")});
  return end == std::string_view::npos ? text : text.substr(0, end + 1);
}

}  // namespace

size_t text_width(std::string_view text) {
  const Utf8Locale locale;
  size_t width = 0;
  while (!text.empty()) {
    if (const size_t end = text[0] == '\033' ? text.find('m') : text.npos; end != text.npos) {
      text.remove_prefix(end + 1);
      continue;
    }
    wchar_t letter = 0;
    std::mbstate_t state{};
    const size_t bytes = std::mbrtowc(&letter, text.data(), text.size(), &state);
    const bool is_letter = bytes > 0 && bytes <= text.size();
    const int columns = is_letter ? wcwidth(letter) : -1;
    width += columns < 0 ? 1 : columns;
    text.remove_prefix(is_letter ? bytes : 1);
  }
  return width;
}

std::string padded(std::string_view text, size_t width) {
  return std::string(text).append(width - std::min(width, text_width(text)), ' ');
}

std::string folded(std::string_view lead, std::string_view text, Palette palette) {
  const size_t margin = text_width(lead);
  std::string lines(lead);
  size_t column = margin;
  for (bool first = true; !text.empty(); first = false) {
    std::string_view piece = first_phrase(text);
    if (!palette.fits(margin + text_width(piece))) piece = piece.substr(0, piece.find(' '));
    if (!first && palette.fits(column + 1 + text_width(piece))) {
      lines += ' ';
      ++column;
    } else if (!first) {
      lines.append(1, '\n').append(margin, ' ');
      column = margin;
    }
    lines += piece;
    column += text_width(piece);
    text.remove_prefix(std::min(text.size(), piece.size() + 1));
  }
  return lines + '\n';
}

std::string labelled_line(std::string_view label, std::string_view text, Palette palette) {
  return folded(padded(palette(Ink::faint, label), kLabelColumns), printable_line(text), palette);
}

std::string note_lines(const std::vector<std::string>& notes, std::string_view indent, Palette palette) {
  const std::string lead = std::string(indent) + palette(Ink::warning, "note:") + ' ';
  std::string text;
  for (const std::string& note : notes) text += folded(lead, printable_line(note), palette);
  return text;
}

TextTable::TextTable(std::vector<Side> sides, std::string_view gap)
    : sides_(std::move(sides)), gap_(gap), widths_(sides_.size()) {}

void TextTable::add(std::vector<std::string> cells) {
  cells.resize(sides_.size());
  for (size_t i = 0; i < cells.size(); ++i) widths_[i] = std::max(widths_[i], text_width(cells[i]));
  rows_.push_back(std::move(cells));
}

void TextTable::add_heading(std::vector<std::string> cells, Palette palette) {
  for (std::string& cell : cells) cell = palette(Ink::faint, cell);
  add(std::move(cells));
}

std::vector<std::string> TextTable::rows() const {
  std::vector<std::string> rows;
  for (const std::vector<std::string>& cells : rows_) {
    std::string row;
    for (size_t i = 0; i < cells.size(); ++i) {
      if (widths_[i] == 0) continue;
      const std::string room(widths_[i] - text_width(cells[i]), ' ');
      row.append(sides_[i] == left ? cells[i] + room : room + cells[i]).append(gap_);
    }
    rows.push_back(row.substr(0, row.find_last_not_of(' ') + 1));
  }
  return rows;
}

std::string TextTable::lines(std::string_view indent) const {
  std::string text;
  for (const std::string& row : rows()) text.append(indent).append(row).append("\n");
  return text;
}

size_t TextTable::width() const {
  size_t width = 0;
  for (const std::string& row : rows()) width = std::max(width, text_width(row));
  return width;
}

}  // namespace vdmcheck
