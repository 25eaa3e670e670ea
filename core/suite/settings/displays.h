#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "image/screen.h"

namespace vdmcheck {

struct Field;

// The name of a display whose figures were overridden.
constexpr std::string_view kCustomDisplay = "custom";

// Figures that replace those of a display.
struct DisplayFigures {
  std::optional<double> pixels_per_degree;
  std::optional<double> diagonal_inches;
  std::optional<Size> resolution;
  std::optional<double> distance_metres;
  std::optional<double> peak_nits;
  std::optional<double> black_nits;
};

// The keys that give them, in a case or a [displays.NAME].
std::vector<std::string_view> display_figure_keys();

// `base` with these figures, under the same name. Throws Error if they conflict or make no display.
DisplayPreset with_figures(DisplayPreset base, const DisplayFigures& figures);

// The built-in displays, then those of the file's [displays.NAME] tables. Throws Error, with file and line.
std::vector<DisplayPreset> read_displays(const Field& file);

// The same, from a suite or a file of displays alone.
std::vector<DisplayPreset> read_display_file(const std::filesystem::path& path);

}  // namespace vdmcheck
