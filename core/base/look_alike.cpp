#include <algorithm>
#include <utility>

#include "base/text.h"

namespace vdmcheck {
namespace {

// The letters of Latin-1 from U+00E0, each as its base and its accent's distance from U+0300, or as "..".
constexpr std::string_view kAccented = "a0a1a2a3a8a:..cWe0e1e2e8i0i1i2i8..n3o0o1o2o3o8....u0u1u2u8y1..y8";

bool is_within(char32_t code, char32_t first, char32_t last) {
  return code >= first && code <= last;
}

// From the front of valid UTF-8.
char32_t take_code(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const size_t length = std::min<size_t>(lead < 0xc0   ? 1
                                         : lead < 0xe0 ? 2
                                         : lead < 0xf0 ? 3
                                                       : 4,
                                         text.size());
  char32_t code = length == 1 ? lead : lead & (0x7f >> length);
  for (size_t i = 1; i < length; ++i) code = code << 6 | (text[i] & 0x3f);
  text.remove_prefix(length);
  return code;
}

bool is_space(char32_t code) {
  return code <= ' ' || is_within(code, 0x2000, 0x200a) ||
         std::u32string_view(U"\u00a0\u1680\u202f\u205f\u3000").find(code) != std::u32string_view::npos;
}

bool is_invisible(char32_t code) {
  return code == 0xad || code == 0xfeff || is_within(code, 0x200b, 0x200f) ||
         is_within(code, 0x202a, 0x202e) || is_within(code, 0x2060, 0x2069);
}

char32_t plain_form(char32_t code) {
  if (is_within(code, 0xff01, 0xff5e)) code -= 0xff00 - ' ';  // full width
  if (is_within(code, 'A', 'Z') || (is_within(code, 0xc0, 0xde) && code != 0xd7)) return code + 0x20;
  if (is_within(code, 0x2010, 0x2015) || code == 0x2212) return '-';
  return code == 0x2018 || code == 0x2019 ? '\'' : code;
}

}  // namespace

std::string look_alike_key(std::string_view text) {
  std::string key;
  bool owes_space = false;
  const auto add = [&key](char32_t code) { key += std::to_string(code) + ','; };
  while (!text.empty()) {
    const char32_t code = plain_form(take_code(text));
    if (is_invisible(code)) continue;
    if (is_space(code)) {
      owes_space = !key.empty();
      continue;
    }
    if (std::exchange(owes_space, false)) add(' ');
    const std::string_view parts =
        is_within(code, 0xe0, 0xff) ? kAccented.substr(size_t{2} * (code - 0xe0), 2) : "..";
    add(parts == ".." ? code : parts[0]);
    if (parts != "..") add(0x300 + parts[1] - '0');
  }
  return key;
}

}  // namespace vdmcheck
