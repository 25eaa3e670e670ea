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

enum class Packing {
  small,  // for a file
  quick,  // for a page that is served: nothing is compressed, and a picture is its size and its planes
};

// The pictures and numbers of a page. Each is kept once, in an element that is read only when it is shown.
class Assets {
 public:
  using Id = size_t;

  explicit Assets(Packing packing = Packing::small) : packing_(packing) {}

  // An 8-bit RGB or grey frame, as PNG.
  Id add_picture(const Frame& frame);
  // Each number less the one before, zigzag-coded as a varint, and then deflated: see page/assets.js.
  Id add_numbers(std::span<const int32_t> numbers);

  // What they add to a page.
  size_t bytes() const;
  std::string elements() const;
  // `first` and then each of them, each after its length in four bytes. One that `held` has in the same place
  // is left empty.
  std::string bundled(std::string_view first, const Assets* held) const;

  size_t count() const { return encoded_.size(); }
  void keep_first(size_t count) { encoded_.resize(count); }

 private:
  Id add(std::string bytes);

  Packing packing_;
  std::vector<std::string> encoded_;
};

}  // namespace vdmcheck::html
