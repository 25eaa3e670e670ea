#include "suite/input_settings.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "base/names.h"
#include "base/text.h"

namespace vdmcheck {
namespace {

constexpr int kMostFrames = std::numeric_limits<int>::max() / 2;

constexpr std::string_view kGamma = "gamma";
constexpr std::array<Named<Scan>, 3> kScans = {
    {{"progressive", Scan::progressive}, {"tff", Scan::top_first}, {"bff", Scan::bottom_first}}};

Curve curve_named(std::string_view name) {
  if (name == "linear") return {Transfer::gamma, 1};
  if (!name.starts_with(kGamma)) return {enumerator_named("transfer", name, Transfer::hlg, to_string)};
  const std::optional<double> exponent = to_number(name.substr(kGamma.size()));
  if (!exponent || *exponent < 1 || *exponent > 4)
    throw Error("'{}' needs an exponent from 1 to 4, as in gamma2.2", name);
  return {Transfer::gamma, *exponent};
}

std::string spelling(Size size) {
  return fmt::format("{}x{}", size.width, size.height);
}

std::string spelling(const std::string& text) {
  return text;
}

std::string spelling(Scan scan) {
  return std::string(std::ranges::find(kScans, scan, &Named<Scan>::value)->name);
}

std::string spelling(Curve curve) {
  return curve.transfer == Transfer::gamma ? fmt::format("{}{}", kGamma, curve.gamma)
                                           : std::string(to_string(curve.transfer));
}

template <class Enum>
std::string spelling(Enum value) {
  return std::string(to_string(value));
}

template <class T>
std::optional<std::string> spelt(const std::optional<T>& value) {
  return value ? std::optional(spelling(*value)) : std::nullopt;
}

// What can be said of both inputs, or of one.
struct Declaration {
  std::string_view key;
  std::string_view value_name;
  std::string_view help;
  void (*set)(Declared&, std::string_view);
  std::optional<std::string> (*get)(const Declared&);
};

using Text = std::string_view;

constexpr auto kDeclarations = std::to_array<Declaration>({
    {"size", "WxH", "Size of raw input", [](Declared& into, Text text) { into.size = parse_size(text); },
     [](const Declared& from) { return spelt(from.size); }},
    {"pix_fmt", "NAME", "Pixel format of raw input, by FFmpeg's name",
     [](Declared& into, Text text) { into.pix_fmt = text; },
     [](const Declared& from) { return spelt(from.pix_fmt); }},
    {"scan", "progressive|tff|bff", "Overrides the tagged field order",
     [](Declared& into, Text text) { into.scan = find_named("scan", text, kScans).value; },
     [](const Declared& from) { return spelt(from.scan); }},
    {"matrix", "bt601|bt709|bt2020", "Overrides the tagged Y'CbCr matrix",
     [](Declared& into, Text text) {
       into.colour.matrix = enumerator_named("matrix", text, Matrix::bt2020, to_string);
     },
     [](const Declared& from) { return spelt(from.colour.matrix); }},
    {"color_range", "limited|full", "Overrides the tagged range of code values",
     [](Declared& into, Text text) {
       into.colour.range = enumerator_named("range", text, Range::full, to_string);
     },
     [](const Declared& from) { return spelt(from.colour.range); }},
    {"primaries", "NAME", "Overrides the tagged primaries: bt709, bt601-525, bt601-625, bt2020 or display-p3",
     [](Declared& into, Text text) {
       into.colour.primaries = enumerator_named("primaries", text, Primaries::display_p3, to_string);
     },
     [](const Declared& from) { return spelt(from.colour.primaries); }},
    {"transfer", "NAME", "Overrides the tagged transfer: srgb, bt1886, pq, hlg, linear, or such as gamma2.2",
     [](Declared& into, Text text) { into.colour.curve = curve_named(text); },
     [](const Declared& from) { return spelt(from.colour.curve); }},
    {"chroma_siting", "left|centre|top-left", "Overrides the tagged place of chroma samples",
     [](Declared& into, Text text) {
       into.colour.siting = enumerator_named("siting", text, ChromaSiting::top_left, to_string);
     },
     [](const Declared& from) { return spelt(from.colour.siting); }},
});

std::string side_key(int side, std::string_view key) {
  return fmt::format("{}_{}", kSideNames[side], key);
}

std::vector<InputSetting> make_input_settings() {
  std::vector<InputSetting> all;
  const auto add = [&all](const std::string& key, Text value_name, const std::string& help,
                          bool takes_numbers, const std::function<void(Settings&, Text)>& set) {
    std::string option = "--" + key;
    std::ranges::replace(option, '_', '-');
    all.push_back({key, option, value_name, help, takes_numbers, set});
  };
  for (const Declaration& row : kDeclarations) {
    add(std::string(row.key), row.value_name, std::string(row.help), false,
        [&row](Settings& into, Text text) { row.set(into.inputs.both, text); });
  }
  add("fps", "R", "Frame rate of raw input: 25, 29.97 or 30000/1001", true,
      [](Settings& into, Text text) { into.inputs.both.frames_per_second = parse_rate(text); });
  add("scale", "bicubic|lanczos|bilinear", "Scale the test to the reference's size", false,
      [](Settings& into, Text text) {
        into.scale = enumerator_named("scaler", text, Scaler::bilinear, to_string);
      });
  add("frames", "N", "Measure this many frames of each input; default all", true,
      [](Settings& into, Text text) { into.inputs.frame_count = parse_whole(text, 1, kMostFrames); });
  for (int side = 0; side < kSides; ++side) {
    add(side_key(side, "start"), "N",
        fmt::format("The first frame of the {} to measure, from 0", kSideNames[side]), true,
        [side](Settings& into, Text text) {
          into.inputs.first_frames[side] = parse_whole(text, 0, kMostFrames);
        });
  }
  for (int side = 0; side < kSides; ++side) {
    for (const Declaration& row : kDeclarations) {
      add(side_key(side, row.key), row.value_name, fmt::format("For the {} only", kSideNames[side]), false,
          [&row, side](Settings& into, Text text) { row.set(into.inputs.sides[side], text); });
    }
  }
  return all;
}

}  // namespace

std::span<const InputSetting> input_settings() {
  static const std::vector<InputSetting> all = make_input_settings();
  return all;
}

InputKeys input_keys(const Input& reference, const Input& test, std::optional<Scaler> scale) {
  InputKeys keys;
  for (int side = 0; side < kSides; ++side) {
    const Input& input = side == 0 ? reference : test;
    for (const Declaration& row : kDeclarations) {
      if (const auto value = row.get(input.declared)) keys[side_key(side, row.key)] = *value;
    }
    if (input.frames.first > 0) keys[side_key(side, "start")] = std::to_string(input.frames.first);
    if (input.frames.count) keys["frames"] = std::to_string(*input.frames.count);
    if (const auto rate = input.declared.frames_per_second) keys["fps"] = fmt::format("{}", *rate);
  }
  if (scale) keys["scale"] = to_string(*scale);
  return keys;
}

void apply(const InputKeys& keys, Settings& settings) {
  const std::span<const InputSetting> known = input_settings();
  for (const auto& [key, value] : keys) {
    const auto setting = std::ranges::find(known, key, &InputSetting::key);
    if (setting == known.end()) throw Error("the setting '{}' is not known", key);
    setting->set(settings, value);
  }
}

int parse_whole(std::string_view text, int least, int most) {
  const std::optional<double> number = to_number(text);
  if (!number || *number < least || *number > most || *number != std::floor(*number)) {
    throw Error("'{}' is not a whole number from {} to {}", text, least, most);
  }
  return static_cast<int>(*number);
}

}  // namespace vdmcheck
