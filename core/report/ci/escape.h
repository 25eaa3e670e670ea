#pragma once

#include <string>
#include <string_view>

// Any bytes, as text that a format takes for nothing but text. Bytes that are not UTF-8, and control
// characters other than tab and the line ends, become U+FFFD.
namespace vdmcheck {

// For an element's content.
std::string xml_text(std::string_view text);

// For an attribute's value, between double quotes. It is one line.
std::string xml_attribute(std::string_view text);

// A field of RFC 4180. An apostrophe goes before text that a spreadsheet would run as a formula.
std::string csv_field(std::string_view text);

// Inline code, which is safe in a table's cell too, and in which hosts link no @name or #number.
std::string markdown_code(std::string_view text);

// An indented code block, in whole lines. It needs a blank line before it.
std::string markdown_block(std::string_view text);

}  // namespace vdmcheck
