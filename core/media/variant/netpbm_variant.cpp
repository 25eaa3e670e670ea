#include <algorithm>
#include <vector>

#include "base/error.h"
#include "media/numbers.h"
#include "media/size_and_rate.h"
#include "media/variant/variant.h"

namespace vdmcheck {
namespace {

constexpr std::string_view kSpace = " \t\n\v\f\r";

// Past any space and comments. Empty at the end.
std::string_view take_word(std::string_view& text) {
  const auto drop = [&text](size_t count) { text.remove_prefix(std::min(count, text.size())); };
  for (drop(text.find_first_not_of(kSpace)); text.starts_with('#'); drop(text.find_first_not_of(kSpace)))
    drop(text.find('\n'));
  const std::string_view word = text.substr(0, text.find_first_of(kSpace));
  drop(word.size());
  return word;
}

int take_number(std::string_view& text) {
  constexpr int kLargest = 65535;
  const int number = whole_text_as<int>(take_word(text)).value_or(-1);
  if (number < 0 || number > kLargest) throw Error("bad PNM: a number is missing or out of range");
  return number;
}

struct Header {
  Size size;
  int channels = 1;
  int most = 0;
  bool is_text = false;
};

// With the one space that ends it.
Header take_header(std::string_view& text) {
  const std::string_view kind = take_word(text);
  Header header{.channels = kind == "P3" || kind == "P6" ? 3 : 1, .is_text = kind == "P2" || kind == "P3"};
  if (kind != "P7") {
    for (int* number : {&header.size.width, &header.size.height, &header.most}) *number = take_number(text);
  }
  for (std::string_view key; kind == "P7" && key != "ENDHDR" && !text.empty();) {
    key = take_word(text);
    if (key == "WIDTH") header.size.width = take_number(text);
    if (key == "HEIGHT") header.size.height = take_number(text);
    if (key == "DEPTH") header.channels = take_number(text);
    if (key == "MAXVAL") header.most = take_number(text);
  }
  check_size(header.size);
  if (text.empty() || header.channels == 0) throw Error("bad PNM: it has no samples");
  text.remove_prefix(1);
  return header;
}

// Text is given one width, so that it moves as binary samples do.
std::string take_samples(std::string_view& text, const Header& header) {
  const int64_t count = header.size.area() * header.channels;
  std::string samples;
  if (header.is_text) {
    for (int64_t i = 0; i < count; ++i) samples += fmt::format("{:5}\n", take_number(text));
    return samples;
  }
  const size_t bytes = count * (header.most > UINT8_MAX ? 2 : 1);
  if (text.size() < bytes) throw Error("bad PNM: truncated");
  samples = text.substr(0, bytes);
  text.remove_prefix(bytes);
  return samples;
}

}  // namespace

std::string netpbm_variant(std::string_view file, Variation variation) {
  std::string copy;
  while (file.find_first_not_of(kSpace) != std::string_view::npos) {
    const std::string_view start = file;
    const Header header = take_header(file);
    copy += start.substr(0, start.size() - file.size());
    const std::string text = take_samples(file, header);
    const std::vector<uint8_t> samples(text.begin(), text.end());
    std::vector<uint8_t> varied(samples.size());
    vary_samples(SampleGrid::of_pixels(header.size, samples.size() / header.size.area()), variation, samples,
                 varied);
    copy.append(varied.begin(), varied.end());
  }
  return copy;
}

}  // namespace vdmcheck
