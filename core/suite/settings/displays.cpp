#include "suite/settings/displays.h"

#include <algorithm>

#include "base/names.h"
#include "base/text.h"
#include "suite/keys.h"
#include "suite/suite.h"
#include "suite/toml_reading.h"

namespace vdmcheck {
namespace {

Screen screen_with(const DisplayPreset& base, const DisplayFigures& figures) {
  if (!base.screen && !(figures.diagonal_inches && figures.resolution && figures.distance_metres)) {
    throw Error("display '{}' has no screen, so give all of its diagonal, resolution and distance",
                base.name);
  }
  const Screen screen = base.screen.value_or(Screen{});
  return {figures.diagonal_inches.value_or(screen.diagonal_inches),
          figures.resolution.value_or(screen.resolution),
          figures.distance_metres.value_or(screen.distance_metres)};
}

bool gives_screen(const DisplayFigures& figures) {
  return figures.diagonal_inches || figures.resolution || figures.distance_metres;
}

void validate_display_name(std::string_view name) {
  if (name.empty() || std::ranges::any_of(name, is_control) || trim(name) != name) {
    throw Error("a display's name must be one line, with no space at either end");
  }
  const auto is_same = [name](const Display& display) { return display.name == name; };
  if (name == kCustomDisplay || std::ranges::any_of(named_displays(), is_same)) {
    throw Error("the display name '{}' is taken by vdmcheck; choose another", name);
  }
}

DisplayPreset base_of(const Field& table, const DisplayFigures& figures) {
  if (table.table().contains("base")) {
    const Field base = table["base"];
    const std::string name = base.text();
    return located(base.node, [&] { return find_named("built-in display", name, built_in_presets()); });
  }
  if (!figures.peak_nits || !figures.black_nits || !(figures.pixels_per_degree || gives_screen(figures))) {
    throw Error(
        "{}: display '{}' needs a 'base', or else 'peak_nits', 'black_nits' and either 'ppd' or a screen",
        origin_of(table.node), table.key);
  }
  return {};
}

void require_display_keys(const Field& table) {
  std::vector<std::string_view> known = display_figure_keys();
  known.emplace_back("base");
  for (const auto& [key, value] : table.table()) {
    if (std::ranges::count(known, key.str()) == 0)
      throw Error("{}: {}", origin_of(value), unknown_name_message("key", key.str(), known));
  }
}

DisplayPreset read_display(const Field& table) {
  located(table.node, [&] { validate_display_name(table.key); });
  require_display_keys(table);
  Case holder;  // the figures are read as a case's are
  for (const auto& [key, value] : table.table()) {
    if (key != "base") read_case_key({key.str(), value}, holder);
  }
  DisplayPreset base = base_of(table, holder.settings.figures);
  base.name = table.key;
  return located(table.node, [&] { return with_figures(base, holder.settings.figures); });
}

}  // namespace

std::vector<std::string_view> display_figure_keys() {
  std::vector<std::string_view> keys;
  for (const SettingRow& setting : measure_settings()) {
    if (setting.topic == SettingRow::Topic::display_figure) keys.emplace_back(setting.key);
  }
  return keys;
}

DisplayPreset with_figures(DisplayPreset base, const DisplayFigures& figures) {
  if (figures.pixels_per_degree && gives_screen(figures)) {
    throw Error("give either ppd or a screen's diagonal, resolution and distance, not both");
  }
  if (figures.pixels_per_degree) {
    base.screen.reset();
    base.pixels_per_degree = *figures.pixels_per_degree;
  } else if (gives_screen(figures)) {
    base.screen = screen_with(base, figures);
    base.pixels_per_degree = pixels_per_degree(*base.screen);
  }
  base.peak_nits = figures.peak_nits.value_or(base.peak_nits);
  base.black_nits = figures.black_nits.value_or(base.black_nits);
  validate(base);
  return base;
}

std::vector<DisplayPreset> read_displays(const Field& file) {
  std::vector<DisplayPreset> displays(built_in_presets().begin(), built_in_presets().end());
  if (!file.table().contains("displays")) return displays;
  const Field declared = file["displays"];
  for (const auto& [name, table] : declared.table()) displays.push_back(read_display({name.str(), table}));
  return displays;
}

std::vector<DisplayPreset> read_display_file(const std::filesystem::path& path) {
  const toml::table table = read_toml(path);
  const Field file{"the file", table};
  file.allow_only(kSuiteTables);
  if (!table.contains("displays")) throw Error("{}: the file has no [displays.NAME]", path.string());
  return read_displays(file);
}

}  // namespace vdmcheck
