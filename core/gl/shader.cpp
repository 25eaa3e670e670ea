#include "gl/shader.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

#include "base/error.h"

namespace vdmcheck::gl {
namespace {

std::string float_literal(std::string_view name, float value) {
  if (!std::isfinite(value)) throw Error("the shader constant {} is not a finite number", name);
  return fmt::format("({:.8e})", value);
}

std::string array_literal(std::string_view name, std::span<const float> values) {
  std::string list;
  for (const float value : values) list += (list.empty() ? "" : ", ") + float_literal(name, value);
  return "float[](" + list + ")";
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const size_t end = std::min(text.find('\n'), text.size());
    lines.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

// The words that follow `uniform` or `buffer` on a line.
std::vector<std::string> declared_words(std::string_view line) {
  std::vector<std::string> words;
  std::string word;
  bool declaring = false;
  for (const unsigned char letter : std::string(line.substr(0, line.find("//"))) + ' ') {
    if (std::isalnum(letter) || letter == '_') {
      word += static_cast<char>(letter);
      continue;
    }
    if (declaring && !word.empty()) words.push_back(word);
    declaring = (declaring || word == "uniform" || word == "buffer") && letter != ';' && letter != '{';
    word.clear();
  }
  return words;
}

std::string find_include(const ShaderSources& sources, const std::string& includer,
                         std::string_view directive, std::string_view origin) {
  const size_t open = directive.find('"');
  const size_t close = directive.find('"', open + 1);
  if (close == directive.npos) throw Error("{}: #include needs a path in double quotes", origin);
  const std::string path(directive.substr(open + 1, close - open - 1));
  for (const std::string& candidate : {includer.substr(0, includer.rfind('/') + 1) + path, path}) {
    if (sources.contains(candidate)) return candidate;
  }
  throw Error("{}: there is no shader '{}' to include", origin, path);
}

struct LogPosition {
  size_t line;
  std::string_view message;
};

// Mesa writes "0:12(5): error", NVIDIA "0(12) : error", and others "ERROR: 0:12: ".
std::optional<LogPosition> parse_log_position(std::string_view entry) {
  const size_t start = std::min(entry.find("0:"), entry.find("0("));
  if (start == entry.npos) return std::nullopt;
  size_t line = 0;
  if (std::from_chars(entry.data() + start + 2, entry.data() + entry.size(), line).ec != std::errc())
    return std::nullopt;
  const size_t message = entry.find(':', start + 2);
  if (message == entry.npos) return std::nullopt;
  return LogPosition{line, entry.substr(message)};
}

}  // namespace

Define::Define(std::string_view name, std::string_view text)
    : line_(fmt::format("#define {} {}", name, text)) {}
Define::Define(std::string_view name, int value) : Define(name, std::to_string(value)) {}
Define::Define(std::string_view name, float value) : Define(name, float_literal(name, value)) {}
Define::Define(std::string_view name, std::span<const float> values)
    : Define(name, array_literal(name, values)) {}

ShaderText::ShaderText(const ShaderSources& sources, std::string_view name,
                       const std::vector<Define>& defines)
    : name_(name) {
  if (!sources.contains(name)) throw Error("there is no shader '{}'", name);
  append("#version 430 core", name_);
  for (const Define& define : defines) append(define.line(), define.line());
  expand(sources, name_, {});
}

void ShaderText::append(std::string_view line, std::string origin) {
  text_.append(line).push_back('\n');
  origins_.push_back(std::move(origin));
  for (std::string& word : declared_words(line)) declared_.push_back(std::move(word));
}

void ShaderText::expand(const ShaderSources& sources, const std::string& file,
                        std::vector<std::string> includers) {
  if (std::ranges::find(includers, file) != includers.end()) return;
  includers.push_back(file);

  // The guard is left to the compiler, which alone knows whether an earlier #include was under a false #if.
  const auto source = sources.find(file);
  const std::string guard = fmt::format("VDMCHECK_FILE_{}", std::distance(sources.begin(), source));
  append("#ifndef " + guard, file);
  append("#define " + guard, file);
  int number = 0;
  for (const std::string_view line : split_lines(source->second)) {
    const std::string origin = fmt::format("{}:{}", file, ++number);
    const std::string_view statement = line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
    if (statement.starts_with("#include")) {
      expand(sources, find_include(sources, file, statement, origin), includers);
    } else if (!statement.starts_with("#version")) {
      append(line, origin);
    }
  }
  append("#endif", file);
}

bool ShaderText::declares(std::string_view word) const {
  return std::ranges::find(declared_, word) != declared_.end();
}

bool ShaderText::holds(std::string_view file) const {
  return std::ranges::find(origins_, file) != origins_.end();
}

std::string ShaderText::locate(std::string_view log) const {
  std::string located;
  for (const std::string_view entry : split_lines(log)) {
    if (!located.empty()) located += '\n';
    const std::optional<LogPosition> position = parse_log_position(entry);
    if (position && position->line >= 1 && position->line <= origins_.size()) {
      located.append(origins_[position->line - 1]).append(position->message);
    } else {
      located += entry;
    }
  }
  return located;
}

}  // namespace vdmcheck::gl
