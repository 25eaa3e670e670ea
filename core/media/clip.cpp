#include "media/clip.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "media/naming.h"

namespace vdmcheck {

void check_depth(const Frame& frame) {
  const PixelFormat format = frame.format();
  if (format.bit_depth % 8 == 0) return;
  const std::span samples(frame.row<uint16_t>(0, 0), frame.bytes().size() / 2);
  uint16_t bits = 0;
  for (const uint16_t sample : samples) bits |= sample;
  if (bits > format.max_code()) {
    throw Error("a sample of {} does not fit the {} bits of {}", std::ranges::max(samples), format.bit_depth,
                to_string(format));
  }
}

Clip::Clip(std::string name, std::optional<int64_t> file_bytes, std::unique_ptr<Source> source)
    : name_(std::move(name)), file_bytes_(file_bytes), source_(std::move(source)) {}

bool Clip::at_end() {
  return naming(name_, [&] { return source_->at_end(); });
}

std::optional<double> Clip::next_time() {
  const std::optional<double> rate = description().frames_per_second;
  if (!rate) return std::nullopt;
  const std::optional<double> stated = at_end() ? std::nullopt : source_->next_time();
  return stated.value_or(last_time_ ? *last_time_ + 1 / *rate : frames_read_ / *rate);
}

bool Clip::read(Frame& frame) {
  if (at_end()) return false;
  last_time_ = source_->next_time();
  frame.reshape(description().size, description().format);
  try {
    source_->read(frame);
    check_depth(frame);
    if (frame.has_alpha() && !description().has_transparency) throw Error("its alpha cannot be measured");
  } catch (const Error& error) {
    throw Error("{}: frame {}: {}", name_, frames_read_, error.what());
  }
  ++frames_read_;
  return true;
}

}  // namespace vdmcheck
