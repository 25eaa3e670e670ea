#include "pictures/stages.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "base/names.h"
#include "media/writers/png_writer.h"
#include "pictures/canvas.h"

namespace vdmcheck {
namespace {

struct StageKind {
  std::string_view name;
  bool channels_share_unit;
};
// In the order of the models' pipelines.
constexpr auto kStageKinds = std::to_array<StageKind>({{"pyramid", false},
                                                       {"contrast", false},
                                                       {"mask", false},
                                                       {"energy", true},
                                                       {"response", true},
                                                       {"pooling", true},
                                                       {"difference", true}});
constexpr std::string_view kChangeSide = "test-less-reference";

// In dots.
constexpr int kSheetGap = 6;
constexpr int kSheetLine = 11;
constexpr Size kSheetBar = {120, 7};

constexpr Rgb kZeroGrey = {128, 128, 128};
constexpr Rgb kNegativeBlue = {0, 30, 170};
constexpr Rgb kPositiveYellow = {255, 235, 110};

struct SheetKey {
  const StageKind* stage;
  std::string channel;
  std::string side;

  bool operator<(const SheetKey& other) const {
    return std::tie(stage, channel, side) < std::tie(other.stage, other.channel, other.side);
  }
};
using SheetLevels = std::map<int, Plane<float>>;
using Sheets = std::map<SheetKey, SheetLevels>;

struct StageScale {
  float top = 0;  // the greatest magnitude
  bool is_signed = false;

  void include(const Plane<float>& plane) {
    for (int y = 0; y < plane.height(); ++y) {
      const auto [least, most] = std::minmax_element(plane.row(y), plane.row(y) + plane.width());
      top = std::max({top, -*least, *most});
      is_signed = is_signed || *least < 0;
    }
  }

  // The square root keeps faint bands visible beside strong ones.
  float position(float value) const {
    return top > 0 ? std::copysign(std::sqrt(std::abs(value) / top), value) : 0;
  }

  Rgb colour_at(float place) const {
    const Rgb from = is_signed ? kZeroGrey : Rgb{0, 0, 0};
    const Rgb signed_end = place < 0 ? kNegativeBlue : kPositiveYellow;
    const Rgb to = is_signed ? signed_end : Rgb{255, 255, 255};
    Rgb colour;
    for (int i = 0; i < 3; ++i) colour[i] = std::lround(from[i] + (to[i] - from[i]) * std::abs(place));
    return colour;
  }

  std::string text() const {
    return fmt::format("{:.3g} to {:.3g}, square-root scale", is_signed ? -top : 0, top);
  }
};

// Sheets with one key here are drawn on one scale.
SheetKey scale_key(const SheetKey& key) {
  return {key.stage, key.stage->channels_share_unit ? "" : key.channel,
          key.side == kChangeSide ? key.side : ""};
}

void add_response_changes(Sheets& sheets) {
  Sheets changes;
  for (const auto& [key, tests] : sheets) {
    if (key.stage->name != "response" || key.side != kSideNames[1]) continue;
    for (const auto& [level, test] : tests) {
      const Plane<float>& reference = sheets.at({key.stage, key.channel, kSideNames[0]}).at(level);
      Plane<float> change(test.size());
      for (int y = 0; y < test.height(); ++y) {
        std::transform(test.row(y), test.row(y) + test.width(), reference.row(y), change.row(y),
                       std::minus());
      }
      changes[{key.stage, key.channel, std::string(kChangeSide)}][level] = std::move(change);
    }
  }
  sheets.merge(changes);
}

std::string level_label(int level) {
  return fmt::format("level {}", level);
}

struct SheetLayout {
  struct Corner {
    int left;
    int top;
  };
  std::map<int, Corner> labels;  // by level; its plane lies one line below
  Size size;
};

// The finest level at the left, and the rest in a column beside it.
SheetLayout lay_out_levels(const SheetLevels& levels, int top, int dot) {
  const int gap = kSheetGap * dot;
  SheetLayout layout;
  SheetLayout::Corner next{gap, top};
  for (const auto& [level, plane] : levels) {
    layout.labels[level] = next;
    const int right = next.left + std::max(plane.width(), text_columns(level_label(level)) * dot) + gap;
    const int bottom = next.top + kSheetLine * dot + plane.height() + gap;
    layout.size = {std::max(layout.size.width, right), std::max(layout.size.height, bottom)};
    next =
        layout.labels.size() == 1 ? SheetLayout::Corner{right, top} : SheetLayout::Corner{next.left, bottom};
  }
  return layout;
}

void draw_stage_plane(Frame& frame, const Plane<float>& plane, int left, int top, StageScale scale) {
  for (int y = 0; y < plane.height(); ++y) {
    for (int x = 0; x < plane.width(); ++x) {
      const Rgb colour = scale.colour_at(scale.position(plane.row(y)[x]));
      for (int i = 0; i < 3; ++i) frame.row<uint8_t>(i, top + y)[left + x] = colour[i];
    }
  }
}

void draw_scale_bar(Frame& frame, int left, int top, int dot, StageScale scale) {
  const int length = kSheetBar.width * dot;
  for (int x = 0; x < length; ++x) {
    const float share = static_cast<float>(x) / (length - 1);
    fill_rectangle(frame, left + x, top, {1, kSheetBar.height * dot},
                   scale.colour_at(scale.is_signed ? 2 * share - 1 : share));
  }
}

Frame draw_sheet(const SheetLevels& levels, const std::string& title, std::string_view subject,
                 StageScale scale) {
  const int dot = dot_size(levels.begin()->second.size());
  const int gap = kSheetGap * dot;
  const int line = kSheetLine * dot;
  const std::array<std::string, 3> heading = {title, std::string(subject), scale.text()};
  const int bar_top = gap + static_cast<int>(heading.size()) * line;
  const SheetLayout layout = lay_out_levels(levels, bar_top + line + gap, dot);
  int columns = kSheetBar.width;
  for (const std::string& text : heading) columns = std::max(columns, text_columns(text));

  Frame frame({std::max(layout.size.width, columns * dot + 2 * gap), layout.size.height},
              {.family = ColourFamily::rgb});
  fill_rectangle(frame, 0, 0, frame.size(), kLegendBackground);
  for (int i = 0; i < std::ssize(heading); ++i)
    draw_text(frame, heading[i], gap, gap + i * line, dot, kLegendInk);
  draw_scale_bar(frame, gap, bar_top, dot, scale);
  for (const auto& [level, corner] : layout.labels) {
    draw_text(frame, level_label(level), corner.left, corner.top, dot, kLegendInk);
    draw_stage_plane(frame, levels.at(level), corner.left, corner.top + line, scale);
  }
  return frame;
}

std::string sheet_words(const SheetKey& key, std::string_view between) {
  return fmt::format("{1}{0}{2}{3}{4}", between, key.stage->name, key.channel,
                     key.side.empty() ? "" : between, key.side);
}

}  // namespace

std::vector<StagePicture> draw_stages(std::vector<StagePlane> planes, std::string_view subject,
                                      std::optional<size_t> only) {
  Sheets sheets;
  for (StagePlane& one : planes) {
    sheets[{&find_named("stage", one.stage, kStageKinds), one.channel, one.side}][one.level] =
        std::move(one.plane);
  }
  if (std::ranges::count(planes, "pooling", &StagePlane::stage) == 0) add_response_changes(sheets);

  std::map<SheetKey, StageScale> scales;
  for (const auto& [key, levels] : sheets) {
    for (const auto& [level, plane] : levels) scales[scale_key(key)].include(plane);
  }
  std::vector<StagePicture> pictures;
  const StageKind* stage = nullptr;
  int number = 0;
  for (auto& [key, levels] : sheets) {
    if (std::exchange(stage, key.stage) != key.stage) ++number;
    const bool is_drawn = !only || std::min(*only, sheets.size() - 1) == pictures.size();
    pictures.push_back(
        {fmt::format("{}-{}", number, sheet_words(key, "-")),
         is_drawn ? draw_sheet(levels, sheet_words(key, ", "), subject, scales.at(scale_key(key))) : Frame(),
         std::string(key.stage->name), key.channel, key.side});
    levels.clear();
  }
  return pictures;
}

void write_stages(const std::filesystem::path& folder, const FramePictures& frame) {
  const std::string subject = fmt::format("{} model, frame {}", frame.model.name, frame.index);
  for (const StagePicture& picture : draw_stages(frame.read_stages(), subject))
    write_png(folder / (picture.name + ".png"), picture.frame);
}

}  // namespace vdmcheck
