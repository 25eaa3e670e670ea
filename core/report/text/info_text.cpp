#include <fmt/core.h>

#include "base/text.h"
#include "report/text/layout.h"
#include "report/text/terminal.h"

namespace vdmcheck {
namespace {

// Lists of names are folded in a file too.
constexpr Palette kListLayout{.columns = 80};

std::string describe_screen(const DisplayPreset& display) {
  if (!display.screen) return "";
  const auto& [inches, pixels, metres] = *display.screen;
  return fmt::format("{:g} inches, {}x{}, from {:g} m", inches, pixels.width, pixels.height, metres);
}

std::string display_lines(std::span<const DisplayPreset> displays) {
  using enum TextTable::Side;
  TextTable table({left, right, right, right, left});
  table.add({"name", "ppd", "black", "peak", "screen"});
  for (const DisplayPreset& preset : displays) {
    const Display& display = preset;
    table.add({printable_line(display.name), fmt::format("{:.2f}", display.pixels_per_degree),
               fmt::format("{:g}", display.black_nits), fmt::format("{:g}", display.peak_nits),
               describe_screen(preset)});
  }
  std::string text = labelled_line("displays", "in pixels a degree (ppd) and cd/m2", {});
  for (const std::string& row : table.rows()) text += labelled_line("", row, {});
  return text;
}

}  // namespace

std::string capabilities_text(const Capabilities& capabilities, std::span<const DisplayPreset> displays) {
  const std::string gl = capabilities.gl_device.empty()
                             ? fmt::format("not available: {}", capabilities.gl_failure)
                             : fmt::format("{}, {}", capabilities.gl_device,
                                           capabilities.gl_is_hardware ? "hardware" : "software");
  std::string text = labelled_line("cpu", fmt::format("SIMD target {}", capabilities.simd_target), {});
  text += labelled_line("gl", gl, {});
  text += labelled_line("auto", to_string(capabilities.gl_is_hardware ? Backend::gl : Backend::cpu), {});
  for (const ModelVersion& model : capabilities.models) {
    text += labelled_line("model", fmt::format("{} version {}", model.name, model.version), {});
  }
  text += display_lines(displays) + labelled_line("readers", join(capabilities.readers, " "), kListLayout);
  if (capabilities.decoders.empty())
    return text +
           labelled_line("decoders", fmt::format("not available: {}", capabilities.decoder_failure), {});
  return text + labelled_line("decoders", join(capabilities.decoders, " "), kListLayout);
}

}  // namespace vdmcheck
