#include "media/clip.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "media/formats.h"
#include "media/libav.h"
#include "media/naming.h"
#include "media/sequence.h"
#include "media/turning.h"
#include "media/vector_export.h"

namespace vdmcheck {
namespace {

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

OpenPicture picture_opener(const Input& sequence) {
  if (sequence.vectors == Vectors::exported) VectorExport::refuse("a sequence of pictures");
  return [declared = sequence.declared](const std::filesystem::path& path) {
    ByteStream stream(path);
    auto source = open_by_content(stream, {path, declared});
    return source ? std::move(source) : open_raw(std::move(stream), declared, nullptr);
  };
}

// An input on its way to being a Clip.
class Opening {
 public:
  explicit Opening(const Input& input)
      : input_(input), name_(input.path == "-" ? "standard input" : input.path.string()) {
    if (is_sequence(input.path)) return;
    naming(name_, [&] { file_bytes_ = stream_.emplace(input.path).size(); });
  }

  // Null for raw input, which may need its partner's header.
  const Description* read_header() {
    source_ = naming(name_, [&] { return stream_ ? open_by_content(*stream_, input_) : open_numbered(); });
    return source_ ? &source_->description() : nullptr;
  }

  void complete(const Description* partner) {
    naming(name_, [&] {
      if (!source_) source_ = open_raw(std::move(*stream_), input_.declared, partner);
      const Description& found = source_->description();
      check_size(found.size);
      const Size shown = oriented(found.size, orientation());
      if (const Size declared = input_.declared.size.value_or(shown);
          declared != shown && declared != found.size) {
        throw Error("it is {}x{}, but was declared as {}x{}", shown.width, shown.height, declared.width,
                    declared.height);
      }
      if (source_->at_end()) throw Error("it holds no frames");
      source_->declare_colour(input_.declared.colour);
      if (input_.vectors == Vectors::exported && orientation() != Orientation::upright) {
        throw Error("the encoder's vectors cannot be read from turned or mirrored video");
      }
    });
  }

  // An encoder may drop an orientation tag without turning the picture.
  void settle_orientation(Opening& partner) {
    if (orientation() == Orientation::upright || partner.source_->description().orientation) return;
    const Frame& own = first_frame();
    as_stored_ = matches_only_as_stored(own, orientation(), partner.first_frame());
  }

  Clip finish() {
    const auto show = as_stored_ ? as_stored : as_displayed;
    return {name_, file_bytes_, naming(name_, [&] { return show(std::move(source_), name_); })};
  }

 private:
  Orientation orientation() const {
    return source_->description().orientation.value_or(Orientation::upright);
  }

  const Frame& first_frame() {
    return *naming(name_, [&] { return &peek_first_frame(source_); });
  }

  std::unique_ptr<Source> open_numbered() {
    std::vector<std::filesystem::path> files = sequence_files(input_.path);
    int64_t bytes = 0;
    for (const auto& file : files) {
      std::error_code error;
      bytes += static_cast<int64_t>(std::filesystem::file_size(file, error));
      if (error) throw Error("{}: {}", file.filename().string(), error.message());
    }
    file_bytes_ = bytes;
    return open_sequence(std::move(files), picture_opener(input_));
  }

  const Input& input_;
  std::string name_;
  std::optional<ByteStream> stream_;  // none for a sequence
  std::optional<int64_t> file_bytes_;
  std::unique_ptr<Source> source_;
  bool as_stored_ = false;
};

}  // namespace

Clip::Clip(std::string name, std::optional<int64_t> file_bytes, std::unique_ptr<Source> source)
    : name_(std::move(name)), file_bytes_(file_bytes), source_(std::move(source)) {}

bool Clip::at_end() {
  return naming(name_, [&] { return source_->at_end(); });
}

bool Clip::read(Frame& frame) {
  if (at_end()) return false;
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

void Clip::scale_to(Size size, Scaler scaler) {
  source_ = naming(name_, [&] { return scaled_source(std::move(source_), size, scaler, check_depth); });
}

Clip open_clip(const Input& input) {
  Opening opening(input);
  opening.read_header();
  opening.complete(nullptr);
  return opening.finish();
}

ClipPair open_pair(const Input& reference, const Input& test, std::optional<Scaler> scale) {
  if (reference.path == "-" && test.path == "-")
    throw Error("only one of the two inputs can be standard input");
  // Both are opened before either is read: a program that feeds two FIFOs opens both before it writes.
  Opening first(reference);
  Opening second(test);
  const Description* first_header = first.read_header();
  const Description* second_header = second.read_header();
  first.complete(second_header);
  second.complete(first_header);
  first.settle_orientation(second);
  second.settle_orientation(first);
  ClipPair pair{first.finish(), second.finish()};
  const Size a = pair.reference.description().size;
  const Size b = pair.test.description().size;
  pair.coded_test_size = b;
  if (a == b) return pair;
  if (!scale) {
    throw Error(
        "the sizes differ: {} is {}x{} and {} is {}x{}; --scale bicubic|lanczos|bilinear (in a suite, scale) "
        "takes the test to the reference's size",
        pair.reference.name(), a.width, a.height, pair.test.name(), b.width, b.height);
  }
  if (test.vectors == Vectors::exported)
    throw Error("{}: its vectors cannot be scored, as it is scaled", pair.test.name());
  pair.test.scale_to(a, *scale);
  return pair;
}

std::vector<std::string> reader_names() {
  return {"y4m", "raw", "png", "jpeg"};
}

std::vector<std::string> decoder_names() {
  return libav_video_decoders();
}

}  // namespace vdmcheck
