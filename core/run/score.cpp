#include "run/score.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <vector>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {
namespace {

std::string_view lone_number(std::string_view output) {
  std::vector<std::string_view> numbers;
  for (const std::string_view line : split(output, '\n')) {
    const std::string_view word = trim(line);
    if (to_number(word) || same_but_for_case(word, "nan") || same_but_for_case(word, "-nan"))
      numbers.push_back(word);
  }
  if (numbers.size() == 1) return numbers.front();
  throw Error("{} lines hold only a number; say with 'after' what text the number follows", numbers.size());
}

std::string_view word_after(std::string_view output, std::span<const std::string> after) {
  if (output.find(after.front()) != output.rfind(after.front()))
    throw Error("'{}' is there more than once; begin 'after' with a text that is there once", after.front());
  for (const std::string& text : after) {
    const size_t at = output.find(text);
    if (at == std::string_view::npos) throw Error("'{}' is not there", text);
    output.remove_prefix(at + text.size());
  }
  output.remove_prefix(std::min(output.find_first_not_of(" \t:=\"'"), output.size()));
  size_t end = std::min(output.find_first_of(" \t\r\n,;\"'()[]{}<%"), output.size());
  // A decimal comma must not cut the number short.
  const bool is_whole = output.substr(0, end).find('.') == std::string_view::npos;
  if (is_whole && end + 1 < output.size() && output[end] == ',' &&
      std::isdigit(static_cast<unsigned char>(output[end + 1])) != 0)
    end += 2;
  return output.substr(0, end);
}

}  // namespace

double read_score(std::string_view output, std::span<const std::string> after) {
  const std::string_view word = after.empty() ? lone_number(output) : word_after(output, after);
  const double score = to_number(word).value_or(NAN);
  if (!std::isfinite(score)) throw Error("'{:.40}' is not a finite number", word);
  return score;
}

}  // namespace vdmcheck
