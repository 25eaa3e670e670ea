#include <algorithm>
#include <utility>

#include "base/error.h"
#include "media/formats.h"
#include "media/numbers.h"
#include "media/video/planar.h"

namespace vdmcheck {
namespace {

// "420mpeg2", "422p10", "mono12".
void apply_chroma_tag(std::string_view value, Description& description) {
  constexpr std::pair<std::string_view, ChromaSiting> kSitings[] = {{"420jpeg", ChromaSiting::centre},
                                                                    {"420mpeg2", ChromaSiting::left},
                                                                    {"420paldv", ChromaSiting::top_left}};
  for (const auto& [name, siting] : kSitings) {
    if (value != name) continue;
    description.tags.siting = siting;
    value = "420";
  }
  const auto format = find_planar_format(value.starts_with("mono")
                                             ? fmt::format("gray{}", value.substr(4))
                                             : fmt::format("yuv{}{}", value, value.size() == 3 ? "p" : ""));
  if (!format) throw Error("the y4m colour space C{} is not supported", value);
  description.format = *format;
}

std::optional<Scan> y4m_scan(std::string_view value, const Declared& declared) {
  if (value == "p") return Scan::progressive;
  if (value == "t") return Scan::top_first;
  if (value == "b") return Scan::bottom_first;
  if (value == "m" && !declared.scan)
    throw Error("its scan changes in mid-stream (Im): declare the scan with --scan");
  return std::nullopt;
}

template <class T>
T valid_tag(std::optional<T> value, std::string_view tag) {
  if (!value) throw Error("the y4m header has a bad tag, '{}'", tag);
  return *value;
}

void apply_y4m_tag(std::string_view tag, const Declared& declared, Description& description) {
  const std::string_view value = tag.substr(1);
  if (tag[0] == 'W') description.size.width = valid_tag(whole_text_as<int>(value), tag);
  if (tag[0] == 'H') description.size.height = valid_tag(whole_text_as<int>(value), tag);
  if (tag[0] == 'C') apply_chroma_tag(value, description);
  if (tag[0] == 'I') description.scan = y4m_scan(value, declared);
  if (tag == "XCOLORRANGE=FULL") description.tags.range = Range::full;
  if (tag == "XCOLORRANGE=LIMITED") description.tags.range = Range::limited;
  if (tag[0] == 'F') {
    const auto [frames, seconds] = valid_tag(number_pair<uint32_t>(value, ':'), tag);
    if (frames > 0 && seconds > 0) description.frames_per_second = static_cast<double>(frames) / seconds;
  }
}

class Y4mSource final : public Source {
 public:
  Y4mSource(ByteStream stream, const Declared& declared) : stream_(std::move(stream)) {
    description_.format = {ColourFamily::ycbcr, 8, 1, 1};
    std::string_view tags = take_y4m_line(stream_).substr(kY4mSignature.size());
    while (!tags.empty()) {
      const std::string_view tag = tags.substr(0, tags.find(' '));
      if (!tag.empty()) apply_y4m_tag(tag, declared, description_);
      tags.remove_prefix(std::min(tag.size() + 1, tags.size()));
    }
    check_size(description_.size);
    if (const auto length = stream_.size())
      description_.rough_frames = *length / frame_bytes(description_.size, description_.format);
    // The format's default is 420jpeg.
    if (description_.format == PixelFormat{ColourFamily::ycbcr, 8, 1, 1})
      description_.fixed.siting = ChromaSiting::centre;
  }

  bool at_end() override { return stream_.at_end(); }

  void read(Frame& frame) override {
    try {
      constexpr std::string_view kMarker = "FRAME";
      if (!kMarker.starts_with(stream_.peek(kMarker.size()))) {
        throw Error("no FRAME marker where one is due: the data does not match the y4m header");
      }
      take_y4m_line(stream_);
      read_whole_frame(stream_, frame.bytes());
    } catch (const Error& error) {
      throw Error("{}{}", error.what(), short_row_hint());
    }
  }

 private:
  std::string_view short_row_hint() const {
    const PixelFormat format = description_.format;
    if (format.bit_depth == 8 || format.chroma_shift_x == 0 || description_.size.width % 2 == 0) return {};
    return " (FFmpeg 5.1 writes short chroma rows in deep, subsampled y4m of odd width)";
  }

  ByteStream stream_;
};

}  // namespace

std::string_view take_y4m_line(ByteStream& stream) {
  constexpr size_t kLongestLine = 1 << 16;
  // A byte at a time, so that a pipe is never asked for more than its writer has promised.
  for (size_t count = 1; count <= kLongestLine; ++count) {
    const std::string_view line = stream.peek(count);
    if (line.size() < count) throw Error("truncated within a y4m header");
    if (line.back() != '\n') continue;
    stream.skip(count);
    return line.substr(0, count - 1);
  }
  throw Error("a y4m header is longer than {} bytes", kLongestLine);
}

std::unique_ptr<Source> open_y4m(ByteStream stream, const Declared& declared) {
  return std::make_unique<Y4mSource>(std::move(stream), declared);
}

}  // namespace vdmcheck
