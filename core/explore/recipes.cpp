#include "explore/recipes.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "suite/settings/input_settings.h"
#include "suite/toml_string.h"

namespace vdmcheck::explore {
namespace {

using Words = std::vector<std::string>;
using Keys = std::vector<std::pair<std::string, std::string>>;

Keys viewing_keys(const Settings& settings) {
  Keys keys = {{"model", std::string(info(settings.model).name)}};
  if (settings.display_chosen) keys.emplace_back("display", settings.named_display.name);
  const DisplayFigures& figures = settings.figures;
  for (const auto& [key, figure] : {std::pair{"ppd", figures.pixels_per_degree},
                                    {"diagonal_inches", figures.diagonal_inches},
                                    {"distance_metres", figures.distance_metres},
                                    {"peak_nits", figures.peak_nits},
                                    {"black_nits", figures.black_nits}}) {
    if (figure) keys.emplace_back(key, fmt::format("{}", *figure));
  }
  if (const auto size = figures.resolution)
    keys.emplace_back("resolution", fmt::format("{}x{}", size->width, size->height));
  return keys;
}

// A value that begins with a dash would be taken for an option.
void add_option(Words& words, const std::string& option, const std::string& value) {
  if (value.starts_with('-')) return words.push_back(option + '=' + value);
  words.insert(words.end(), {option, value});
}

Words setting_words(const Settings& settings, const PairToShow& pair) {
  Words words;
  if (!settings.display_file.empty()) add_option(words, "--displays", settings.display_file);
  for (const auto& [key, value] : viewing_keys(settings)) add_option(words, option_of_key(key), value);
  for (const auto& [key, value] : input_keys(pair)) add_option(words, option_of_key(key), value);
  return words;
}

std::string argument_of(const std::filesystem::path& path) {
  return path.string().starts_with('-') ? "./" + path.string() : path.string();
}

Words case_words(const CaseEncodes& encodes, const Variables& values) {
  const CaseRequest& request = encodes.request();
  Words words = {argument_of(request.suite)};
  add_option(words, "--case", request.name);
  for (const auto& [name, value] : values) add_option(words, "--var", fmt::format("{}={}", name, value));
  for (const auto& [name, given] : request.values) {
    if (!values.contains(name)) add_option(words, "--var", name + '=' + given.front());
  }
  return words;
}

std::string toml_word(const std::string& text) {
  const std::optional<double> number = to_number(text);
  return number && fmt::format("{}", *number) == text ? text : toml_string(text);
}

std::string case_toml(const CaseEncodes& encodes, const Settings& settings, const Variables& values) {
  std::string text =
      fmt::format("# In the [[case]] named {}\n", toml_string(encodes.entry().point.written->name));
  for (const auto& [key, value] : viewing_keys(settings))
    text += fmt::format("{} = {}\n", key, key == "display" ? toml_string(value) : toml_word(value));
  Words swept;
  for (const auto& [name, value] : values) swept.push_back(fmt::format("{} = [{}]", name, toml_word(value)));
  return swept.empty() ? text : fmt::format("{}sweep = {{ {} }}\n", text, join(swept, ", "));
}

}  // namespace

std::vector<Recipe> recipes(const Subject& subject, const Settings& settings, const Choices& choices,
                            const PairToShow& pair) {
  const auto command = [&](const char* name, const Words& arguments) {
    Words words = {"vdmcheck", name};
    for (const Words& more : {arguments, setting_words(settings, pair)})
      words.insert(words.end(), more.begin(), more.end());
    return shown_command(words);
  };
  const std::string frame = choices.at("frame") == "0" ? "" : " --frame " + choices.at("frame");
  if (subject.encodes) {
    const Variables values = subject.encodes->values(choices, Control::Group::variable);
    return {{"This view", command("explore", case_words(*subject.encodes, values)) + frame},
            {"In the suite", case_toml(*subject.encodes, settings, values)}};
  }
  Words arguments = {argument_of(subject.reference)};
  if (subject.test) {
    arguments.push_back(argument_of(*subject.test));
    return {{"This view", command("explore", arguments) + frame},
            {"These figures", command("compare", arguments)}};
  }
  for (const ArtefactInfo& row : artefact_table()) {
    const std::string& strength = choices.find(row.name)->second;
    if (strength != "0") add_option(arguments, "--artefact", fmt::format("{}={}", row.name, strength));
  }
  return {{"This view", command("explore", arguments) + frame}};
}

}  // namespace vdmcheck::explore
