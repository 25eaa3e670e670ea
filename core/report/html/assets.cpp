#include "report/html/assets.h"

#include <zlib.h>

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "media/writers/png_writer.h"

namespace vdmcheck::html {
namespace {

std::string asset_element(Assets::Id id, std::string_view encoded) {
  return fmt::format("<script type=\"application/octet-stream\" id=\"asset-{}\">{}</script>\n", id, encoded);
}

std::string deflated(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  const int status = compress(reinterpret_cast<Bytef*>(packed.data()), &size,
                              reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  if (status != Z_OK) throw Error("cannot compress a map: {}", zError(status));
  packed.resize(size);
  return packed;
}

void append_word(std::string& bytes, size_t word) {
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
}

}  // namespace

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve((bytes.size() + 2) / 3 * 4);
  for (size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view group = bytes.substr(first, 3);
    uint32_t bits = 0;
    for (size_t i = 0; i < group.size(); ++i)
      bits |= uint32_t{static_cast<uint8_t>(group[i])} << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 0x3F] : '=';
  }
  return text;
}

Assets::Id Assets::add_picture(const Frame& frame) {
  if (packing_ == Packing::small) return add(encode_png(frame));
  std::string bytes;
  append_word(bytes, frame.size().width);
  append_word(bytes, frame.size().height);
  bytes.append(reinterpret_cast<const char*>(frame.bytes().data()), frame.bytes().size());
  return add(std::move(bytes));
}

Assets::Id Assets::add_numbers(std::span<const int32_t> numbers) {
  std::string bytes;
  bytes.reserve(numbers.size());
  int64_t before = 0;
  for (const int64_t number : numbers) {
    const int64_t step = number - std::exchange(before, number);
    int64_t code = step < 0 ? -2 * step - 1 : 2 * step;
    for (; code >= 0x80; code >>= 7) bytes += static_cast<char>(code | 0x80);
    bytes += static_cast<char>(code);
  }
  return add(packing_ == Packing::small ? deflated(bytes) : std::move(bytes));
}

size_t Assets::bytes() const {
  size_t total = 0;
  for (Id id = 0; id < count(); ++id) total += asset_element(id, "").size() + encoded_[id].size();
  return total;
}

std::string Assets::elements() const {
  std::string text;
  for (Id id = 0; id < count(); ++id) text += asset_element(id, encoded_[id]);
  return text;
}

std::string Assets::bundled(std::string_view first, const Assets* held) const {
  std::vector<std::string_view> parts = {first};
  for (Id id = 0; id < count(); ++id) {
    const bool is_held = held != nullptr && id < held->count() && held->encoded_[id] == encoded_[id];
    parts.push_back(is_held ? std::string_view() : encoded_[id]);
  }
  std::string bundle;
  bundle.reserve(bytes() + first.size());
  for (const std::string_view part : parts) {
    append_word(bundle, part.size());
    bundle += part;
  }
  return bundle;
}

Assets::Id Assets::add(std::string bytes) {
  std::string encoded = packing_ == Packing::small ? base64(bytes) : std::move(bytes);
  const Id id = std::ranges::find(encoded_, encoded) - encoded_.begin();
  if (id == count()) encoded_.push_back(std::move(encoded));
  return id;
}

}  // namespace vdmcheck::html
