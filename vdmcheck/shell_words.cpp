#include "shell_words.h"

#include "base/error.h"

namespace vdmcheck {
namespace {

bool is_among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

[[noreturn]] void refuse_shell_syntax(char letter) {
  throw Error(
      "'{}' needs a shell, and commands run without one. Quote it if it is plain text; or else write the "
      R"(command like: sh -c 'myenc < "$0" > "$1"' {{reference}} {{output}})",
      letter);
}

char take_letter(std::string_view& rest, std::string_view if_none) {
  if (rest.empty()) throw Error("{}", if_none);
  const char letter = rest.front();
  rest.remove_prefix(1);
  return letter;
}

std::string take_quoted(std::string_view& rest, char quote) {
  std::string text;
  while (true) {
    char letter = take_letter(rest, "a quote is not closed");
    if (letter == quote) return text;
    if (quote == '"' && is_among(letter, "$`")) refuse_shell_syntax(letter);
    if (quote == '"' && letter == '\\' && !rest.empty() && is_among(rest.front(), "$`\"\\"))
      letter = take_letter(rest, "");
    text += letter;
  }
}

}  // namespace

std::vector<std::string> shell_words(std::string_view line) {
  std::vector<std::string> words;
  bool is_in_word = false;
  while (!line.empty()) {
    if (line.starts_with("\\\n")) {
      line.remove_prefix(2);
      continue;
    }
    const char letter = take_letter(line, "");
    if (is_among(letter, " \t\r\n")) {
      is_in_word = false;
      continue;
    }
    if (is_among(letter, "|&;<>$`") || (!is_in_word && is_among(letter, "~#"))) refuse_shell_syntax(letter);
    if (!is_in_word) words.emplace_back();
    is_in_word = true;
    if (is_among(letter, "'\"")) {
      words.back() += take_quoted(line, letter);
    } else {
      words.back() += letter == '\\' ? take_letter(line, "it ends in a backslash") : letter;
    }
  }
  return words;
}

}  // namespace vdmcheck
