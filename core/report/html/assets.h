#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "image/frame.h"

namespace vdmcheck::html {

// RFC 4648.
std::string base64(std::string_view bytes);

// The pictures and numbers of a page. Each is kept once, in an element that is read only when it is shown.
class Assets {
 public:
  using Id = size_t;

  // An 8-bit RGB or grey frame, as PNG.
  Id add_picture(const Frame& frame);
  // Each number less the one before, zigzag-coded as a varint, and then deflated: see page/assets.js.
  Id add_numbers(std::span<const int32_t> numbers);

  // What they add to a page.
  size_t bytes() const;
  std::string elements() const;

  size_t count() const { return encoded_.size(); }
  void keep_first(size_t count) { encoded_.resize(count); }

 private:
  Id add(std::string_view bytes);

  std::vector<std::string> encoded_;
};

}  // namespace vdmcheck::html
