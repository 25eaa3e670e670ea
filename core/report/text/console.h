#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace vdmcheck {

enum class Ink { good, bad, warning, faint };

// What the text's reader can show. The default is a log: plain, with lines of any length.
struct Palette {
  bool coloured = false;
  size_t columns = 0;  // of a terminal

  // Colours text, or leaves it plain.
  std::string operator()(Ink ink, std::string_view text) const;

  bool is_terminal() const { return columns > 0; }
  bool fits(size_t width) const { return !is_terminal() || width <= columns; }
};

// Coloured if the descriptor is a terminal that can show it, and NO_COLOR is not set.
Palette palette_for(int descriptor);

// So that no name or log can steer a terminal or CTest: control characters other than newline and tab become
// '?', and a space goes into what CTest would take for one of its tags or for a skipped test.
std::string printable(std::string_view text);

// As printable(), and newline and tab become '?' too.
std::string printable_line(std::string_view text);

// "vdmcheck: MESSAGE" on standard error.
void print_diagnostic(std::string_view message);

// One line on standard error that counts frames, on a terminal only. It is erased with this object.
class Progress {
 public:
  explicit Progress(std::string label);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show_frames(int done);
  // An empty line erases it.
  void show(std::string_view line) const;

 private:
  std::string label_;
  bool visible_;
  std::chrono::steady_clock::time_point shown_at_;
};

}  // namespace vdmcheck
