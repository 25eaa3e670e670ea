#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "measure/clip_motion.h"
#include "pictures/second_pass.h"
#include "rank/ranking.h"
#include "results/history.h"

// Self-contained pages, which docs/reports.md describes. Their pictures come from a second pass over the
// inputs.
namespace vdmcheck::html {

struct PageOptions {
  Processors processors;
  bool stages = false;
  std::optional<int> stages_frame;  // none: that of the worst PQR
  size_t most_bytes = 24'000'000;   // pictures fill what the figures leave of this
  std::function<void(std::string_view name)> progress;
};

struct Snapshot;

// Keeps one frame of a pair that cannot be read twice: that of the stages, or else the worst.
class KeptSnapshot {
 public:
  void watch(const FramePictures& frame, const PageOptions& options);
  const Snapshot* get() const { return kept_.get(); }

 private:
  std::shared_ptr<Snapshot> kept_;
  std::shared_ptr<std::array<Frame, kSides>> earlier_;
};

std::string comparison_page(const Assessment& assessment, const KeptSnapshot& kept,
                            const PageOptions& options);

std::string run_page(const History& history, const PageOptions& options);

std::string rank_page(const Ranking& ranking, const PageOptions& options);

// Keeps the frames of a clip that its page shows.
class MotionPage {
 public:
  void watch(const MotionPictures& frame);
  std::string text(const ClipMotion& clip, const PageOptions& options) const;

  struct Step;

 private:
  std::shared_ptr<const Step> most_motion_;
  std::shared_ptr<const Step> most_residual_;
};

// Whether a file's text is one of these pages.
bool is_page(std::string_view text);

}  // namespace vdmcheck::html
