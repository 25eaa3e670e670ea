#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "media/byte_stream.h"
#include "media/source.h"

namespace vdmcheck {

// The other side of a pair, if that has a header.
struct RawPartner {
  std::string_view side;  // of the raw input, for the names of its options; empty if it is alone
  std::optional<Description> description;
  std::function<const Frame&()> first_frame;
};

// Describes raw video by what is declared, else by its name, else by its partner, else as yuv420p, and notes
// which. A pixel format that was not declared is checked against the samples. Throws Error.
std::unique_ptr<Source> open_described_raw(ByteStream stream, const Input& input, const RawPartner& partner);

}  // namespace vdmcheck
