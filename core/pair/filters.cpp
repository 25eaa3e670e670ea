#include "pair/filters.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "image/crop.h"
#include "media/clip.h"

namespace vdmcheck {
namespace {

class PeekedSource final : public FilteredSource {
 public:
  explicit PeekedSource(std::unique_ptr<Source> source) : FilteredSource(std::move(source)) {}

  // Reading waits for this, so that a failure leaves the source in its place.
  const Frame& first() {
    if (!first_) {
      first_time_ = FilteredSource::next_time();
      read_source(first_.emplace());
    }
    return *first_;
  }

  bool at_end() override { return !first_ && FilteredSource::at_end(); }
  std::optional<double> next_time() const override {
    return first_ ? first_time_ : FilteredSource::next_time();
  }

  void read(Frame& frame) override {
    if (!first_) return read_source(frame);
    frame = std::move(*first_);
    first_.reset();
  }

 private:
  std::optional<Frame> first_;
  std::optional<double> first_time_;
};

class EvenSource final : public FilteredSource {
 public:
  EvenSource(std::unique_ptr<Source> source, double rate) : FilteredSource(std::move(source)) {
    description_.frames_per_second = rate;
  }

  std::optional<double> next_time() const override { return std::nullopt; }
  void read(Frame& frame) override { read_source(frame); }
};

class FamilySource final : public FilteredSource {
 public:
  FamilySource(std::unique_ptr<Source> source, ColourFamily family)
      : FilteredSource(std::move(source)), order_(description_.coded_order.value()) {
    description_.format.family = family;
    description_.tags.matrix.reset();
    description_.tags.unsupported.matrix.reset();
    description_.notes.push_back(fmt::format("was read as {}, as declared.", to_string(description_.format)));
  }

  void read(Frame& frame) override {
    read_source(coded_);
    frame.reshape(coded_.size(), description_.format);
    frame.set_has_alpha(coded_.has_alpha());
    const auto copy = [&](int from, int to) {
      std::copy_n(coded_.row<uint8_t>(from, 0), coded_.bytes().size() / 3, frame.row<uint8_t>(to, 0));
    };
    for (int i = 0; i < 3; ++i)
      description_.format.family == ColourFamily::rgb ? copy(i, order_[i]) : copy(order_[i], i);
    if (coded_.has_alpha()) copy(Frame::kAlpha, Frame::kAlpha);
  }

 private:
  std::array<int, 3> order_;
  Frame coded_;
};

class CroppedSource final : public FilteredSource {
 public:
  CroppedSource(std::unique_ptr<Source> source, Place window)
      : FilteredSource(std::move(source)), window_(window) {
    const auto [width, height] = description_.size;
    const std::string crop = crop_text(window);
    if (window.x > width - window.width || window.y > height - window.height)
      throw Error("the crop {} reaches outside its {}x{} pixels", crop, width, height);
    if (!starts_on_chroma(window, description_.format))
      throw Error("the crop {} starts within a chroma sample of {}", crop, to_string(description_.format));
    if (description_.interlaced() && window.y % (2 << description_.format.chroma_shift_y) != 0)
      throw Error("the crop {} would swap its fields", crop);
    description_.size = {window.width, window.height};
    if (description_.size != Size{width, height})
      description_.notes.push_back(fmt::format("was cropped from {}x{} to {}.", width, height, crop));
  }

  void read(Frame& frame) override {
    read_source(whole_);
    frame = cropped(whole_, window_);
  }

 private:
  Place window_;
  Frame whole_;
};

// By more than the rounding of either side to a multiple of four.
bool changes_shape(Size from, Size to) {
  const double stretch =
      static_cast<double>(to.width) * from.height / (static_cast<double>(from.width) * to.height);
  return std::abs(stretch - 1) > 2.0 / std::min({from.width, from.height, to.width, to.height});
}

class ScaledSource final : public FilteredSource {
 public:
  ScaledSource(std::unique_ptr<Source> source, Size size, ChromaSiting siting, Scaler scaler)
      : FilteredSource(std::move(source)), siting_(siting), filter_(scaler) {
    const Size from = std::exchange(description_.size, size);
    description_.scaled_from = from;
    if (from != size) prepare(from);
  }

  void read(Frame& frame) override {
    read_source(unscaled_);
    if (unscaled_.size() == description_.size) return std::swap(frame, unscaled_);
    check_depth(unscaled_);
    if (unscaled_.size() != from_) prepare(unscaled_.size());
    scaler_.value().scale(unscaled_, frame);
  }

 private:
  void prepare(Size from) {
    const Size to = description_.size;
    const PixelFormat format = description_.format;
    scaler_.emplace(from, to, format, siting_, filter_);
    from_ = from;
    if (std::exchange(has_noted_, true)) return;
    description_.notes.push_back(fmt::format(
        "{} scaled from {}x{} to {}x{} by libswscale's {} filter{}.",
        from == description_.scaled_from ? "was" : "changes its size, and frames were", from.width,
        from.height, to.width, to.height, to_string(filter_),
        format.chroma_shift_x > 0 ? fmt::format(", with its chroma sited {}", to_string(siting_)) : ""));
    if (changes_shape(from, to)) {
      description_.notes.emplace_back(
          "was stretched to another shape. Beware: that is right only for pixels that are not square. If it "
          "was "
          "cropped or padded, use --reference-crop or --test-crop in place of --scale.");
    }
  }

  ChromaSiting siting_;
  Scaler filter_;
  Size from_;
  std::optional<FrameScaler> scaler_;
  Frame unscaled_;
  bool has_noted_ = false;
};

}  // namespace

const Frame& peek_first_frame(std::unique_ptr<Source>& source) {
  if (dynamic_cast<PeekedSource*>(source.get()) == nullptr)
    source = std::make_unique<PeekedSource>(std::move(source));
  return static_cast<PeekedSource&>(*source).first();
}

std::unique_ptr<Source> at_rate(std::unique_ptr<Source> source, double frames_per_second) {
  return std::make_unique<EvenSource>(std::move(source), frames_per_second);
}

std::unique_ptr<Source> as_family(std::unique_ptr<Source> source, ColourFamily family) {
  return std::make_unique<FamilySource>(std::move(source), family);
}

std::unique_ptr<Source> cropped_source(std::unique_ptr<Source> source, Place window) {
  return std::make_unique<CroppedSource>(std::move(source), window);
}

std::unique_ptr<Source> scaled_source(std::unique_ptr<Source> source, Size size, ChromaSiting siting,
                                      Scaler scaler) {
  return std::make_unique<ScaledSource>(std::move(source), size, siting, scaler);
}

}  // namespace vdmcheck
