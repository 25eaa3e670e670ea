#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vdmcheck::gl {

// A host constant as a GLSL macro. A float keeps every bit, and floats become `float[](...)`.
class Define {
 public:
  Define(std::string_view name, std::string_view text);
  Define(std::string_view name, int value);
  Define(std::string_view name, float value);
  Define(std::string_view name, std::span<const float> values);

  const std::string& line() const { return line_; }

 private:
  std::string line_;
};

using ShaderSources = std::map<std::string, std::string, std::less<>>;

// One shader as the compiler gets it: `#version 430 core` (a file needs none), the defines, then the file
// with each `#include "path"` expanded once. A path is looked for beside the including file, then from the
// root.
class ShaderText {
 public:
  ShaderText(const ShaderSources& sources, std::string_view name, const std::vector<Define>& defines);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }

  // Whether a uniform or buffer statement holds this word. Compilers differ in which unused ones they drop.
  bool declares(std::string_view word) const;

  // Whether text() holds this file, as the shader itself or by an #include.
  bool holds(std::string_view file) const;

  // A compiler's log, with "file:line" for its positions in text().
  std::string locate(std::string_view log) const;

 private:
  void append(std::string_view line, std::string origin);
  void expand(const ShaderSources& sources, const std::string& file, std::vector<std::string> includers);

  std::string name_;
  std::string text_;
  std::vector<std::string> origins_;  // one for each line of text_
  std::vector<std::string> declared_;
};

}  // namespace vdmcheck::gl
