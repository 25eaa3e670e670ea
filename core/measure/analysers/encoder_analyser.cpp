#include "measure/analysers/encoder_analyser.h"

#include <deque>
#include <utility>

#include "base/error.h"
#include "psnr/psnr.h"

namespace vdmcheck {
namespace {

// Both searches predict the source frame from the decoded frame before it, as the encoder had to. A decoded
// frame would flatter any vectors, being built from them.
class EncoderAnalyser final : public Analyser {
 public:
  EncoderAnalyser(std::unique_ptr<motion::Matcher> matcher, const CodedMotion& coded, std::string name)
      : matcher_(std::move(matcher)), coded_(coded), name_(std::move(name)) {}

  void push(const Frame& reference, const Frame& test) override {
    // The frame before the first that is measured was not seen.
    const bool can_score = coded_.from_previous_frame && !scores_.empty();
    scores_.emplace_back();
    if (can_score) score(reference);
    decoded_ = test.copy();
  }

  void finish(Measurement& result) override {
    while (matcher_->drain()) take_search();
    const auto ratio = [&](const motion::SearchScore& one) {
      return one.ratio(decoded_.size(), decoded_.format());
    };
    motion::SearchScore total;
    for (size_t i = 0; i < scores_.size(); ++i) {
      if (scores_[i].frames > 0) result.frames[i].set(Metric::motion_search_ratio, ratio(scores_[i]));
      total += scores_[i];
    }
    require_scored_frames(total, name_);
    result.metrics.set(Metric::motion_search_ratio, ratio(total));
    result.metrics.set(Metric::motion_search_frames, total.frames);
    if (total.frames + 1 < std::ssize(scores_)) {
      result.notes.push_back(
          fmt::format("The encoder's vectors are scored on {} of {} frames: those certainly predicted from "
                      "the frame before.",
                      total.frames, scores_.size()));
    }
  }

 private:
  void score(const Frame& source) {
    scores_.back() = {motion::coded_residual(decoded_, source, coded_.blocks), 0, 1};
    unsearched_.push_back(scores_.size() - 1);
    matcher_->cut();
    if (matcher_->push(decoded_)) take_search();
    if (matcher_->push(source)) take_search();
  }

  void take_search() {
    scores_[unsearched_.front()] += {0, matcher_->field().sad_after(), 0};
    unsearched_.pop_front();
  }

  std::unique_ptr<motion::Matcher> matcher_;
  const CodedMotion& coded_;
  std::string name_;
  Frame decoded_;
  std::vector<motion::SearchScore> scores_;
  std::deque<size_t> unsearched_;  // of those, the ones that await the matcher
};

}  // namespace

std::unique_ptr<Analyser> make_encoder_analyser(std::unique_ptr<motion::Matcher> matcher,
                                                const CodedMotion& coded, const Viewing& viewing,
                                                std::string test_name) {
  std::optional<std::string> reason = psnr::why_not_comparable(viewing.reference, viewing.test);
  if (viewing.reference.format != viewing.test.format)
    reason =
        fmt::format("{} against {}", to_string(viewing.reference.format), to_string(viewing.test.format));
  if (reason) {
    throw Error(
        "{}: its vectors cannot be scored, as its code values are not comparable with the reference's: {}",
        test_name, *reason);
  }
  if (viewing.test.format.family == ColourFamily::rgb) {
    throw Error("{}: the vectors of RGB video cannot be scored, as it has no luma plane", test_name);
  }
  return std::make_unique<EncoderAnalyser>(std::move(matcher), coded, std::move(test_name));
}

void require_scored_frames(const motion::SearchScore& score, const std::string& clip_name) {
  if (score.frames > 0) return;
  throw Error(
      "{}: the encoder's vectors cannot be scored, as no frame is certainly predicted from the one before "
      "it. Encode progressive P frames with one reference and no B frames (x264: --ref 1 --bframes 0; "
      "FFmpeg: -refs 1 -bf 0)",
      clip_name);
}

}  // namespace vdmcheck
