#include "pair/raw_name.h"

#include <algorithm>
#include <cctype>
#include <span>
#include <vector>

#include "base/text.h"
#include "media/numbers.h"
#include "media/video/planar.h"

namespace vdmcheck {
namespace {

// A word, and FFmpeg's name for what it means.
constexpr std::pair<std::string_view, std::string_view> kLayoutWords[] = {
    {"nv12", "nv12"},     {"nv21", "nv21"},      {"yv12", "yv12"},       {"p010", "p010le"},
    {"p010le", "p010le"}, {"yuy2", "yuyv422"},   {"yuyv", "yuyv422"},    {"uyvy", "uyvy422"},
    {"rgb24", "rgb24"},   {"bgr24", "bgr24"},    {"yuyv422", "yuyv422"}, {"uyvy422", "uyvy422"},
    {"gbrp", "gbrp"},     {"rgb48le", "rgb48le"}};
constexpr std::string_view kSamplings[] = {"400", "411", "420", "422", "440", "444"};
constexpr int kDepths[] = {8, 10, 12, 14, 16};
constexpr double kUsualRates[] = {23.976, 23.98, 24, 25, 29.97, 30, 50, 59.94, 60, 100, 120};

// In lower case. A point between digits stays, if a rate ends there.
std::vector<std::string> words_of(const std::string& name) {
  std::vector<std::string> words(1);
  for (size_t i = 0; i < name.size(); ++i) {
    const auto letter = static_cast<unsigned char>(name[i]);
    const bool is_point = letter == '.' && words.back().size() == 2 && whole_text_as<int>(words.back()) &&
                          name.compare(i + 1, 1, "9") == 0;
    if (std::isalnum(letter) != 0 || is_point) {
      words.back() += static_cast<char>(std::tolower(letter));
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

std::string_view without_prefix(std::string_view word, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (word.starts_with(prefix)) return word.substr(prefix.size());
  }
  return word;
}

// The number before one of the units.
std::optional<double> number_with(std::string_view word, std::initializer_list<std::string_view> units) {
  for (const std::string_view unit : units) {
    if (!word.ends_with(unit)) continue;
    const auto number = whole_text_as<double>(word.substr(0, word.size() - unit.size()));
    if (number > 0.0 && number < 1000.0) return number;
  }
  return std::nullopt;
}

void read_depth(std::optional<double> depth, RawName& found) {
  if (depth && std::ranges::count(kDepths, *depth) > 0) found.bit_depth = static_cast<int>(*depth);
}

// "420", "p444", "i420", "yuv422p", "yuv420p10le" or "yuv42010le".
void read_sampling(std::string_view word, RawName& found) {
  const std::string_view rest = without_prefix(word, {"yuv", "p", "i"});
  if (std::ranges::count(kSamplings, rest.substr(0, 3)) == 0) return;
  const std::string_view depth = without_prefix(rest.substr(3), {"p"});
  if (!depth.empty() && (!number_with(depth, {"", "le"}) || rest.substr(0, 4) == word.substr(0, 4)) &&
      word[3] != 'p')
    return;
  found.sampling = rest.substr(0, 3);
  // FFmpeg's name is whole.
  if (word.starts_with("yuv") && word.ends_with('p') && !found.bit_depth) found.bit_depth = 8;
  read_depth(number_with(depth, {"", "le"}), found);
}

// "1920x1080", or "1920x1080p50".
bool read_size(std::string_view word, RawName& found) {
  constexpr int kLeastSide = 16;  // smaller is likelier a block's
  const size_t end = std::min(word.find('p'), word.size());
  const auto sides = number_pair<int>(word.substr(0, end), 'x');
  if (!sides || std::min(sides->first, sides->second) < kLeastSide) return false;
  found.size = {sides->first, sides->second};
  if (end < word.size()) found.frames_per_second = number_with(word.substr(end + 1), {""});
  return true;
}

}  // namespace

// A later word outranks an earlier one, as a decoder's output is named by adding to its source's name.
RawName read_raw_name(const std::filesystem::path& path) {
  RawName found;
  bool follows_size = false;
  for (const std::string& word : words_of(path.filename().string())) {
    const std::optional<double> bare = whole_text_as<double>(word);
    if (const auto rate = number_with(word, {"fps", "hz"})) found.frames_per_second = rate;
    if (follows_size && bare && std::ranges::count(kUsualRates, *bare) > 0) found.frames_per_second = bare;
    follows_size = read_size(word, found);
    read_depth(number_with(word, {"bit", "bits", "b"}), found);
    read_sampling(word, found);
    const auto* layout =
        std::ranges::find(kLayoutWords, word, &std::pair<std::string_view, std::string_view>::first);
    if (layout != std::end(kLayoutWords)) found.pix_fmt = layout->second;
  }
  if (same_but_for_case(path.extension().string(), ".gray")) found.sampling = "400";
  if (same_but_for_case(path.extension().string(), ".rgb") && !found.pix_fmt)
    found.pix_fmt = found.bit_depth == 16 ? "rgb48le" : "rgb24";
  return found;
}

}  // namespace vdmcheck
