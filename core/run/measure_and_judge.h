#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "gate/result.h"
#include "measure/measure.h"
#include "pair/settled_pair.h"

namespace vdmcheck {

// Takes every frame's maps, in order.
struct MapSink {
  std::function<void(const FramePictures&)> add;
  std::function<void()> finish;
};

struct PictureOptions {
  std::filesystem::path out = "vdmcheck-out";   // takes the heat maps of a failure
  std::optional<std::filesystem::path> maps;    // takes the heat map of every frame
  bool float_maps = false;                      // `maps` takes PFM files too
  bool video = false;                           // `maps` takes a video too
  std::optional<std::filesystem::path> stages;  // takes the model's stages, for one frame
  std::optional<int> stages_frame;              // none: that of the worst PQR
  bool leaves_heat_maps = false;  // of a failure: it names their files, and the page's pass draws them

  using Writer = std::function<void(const std::filesystem::path&, const FramePictures&)>;
  Writer write_heat_map;    // to a file
  Writer write_float_maps;  // to a folder
  Writer write_stages;      // to a folder
  std::function<MapSink(const std::filesystem::path&)> open_video;

  std::function<void(const FramePictures&)> watch;  // sees every frame, if the vision model runs

  bool need_every_frame() const { return maps || stages || watch; }
};

// Throws Error if one option lacks another that it needs.
void validate(const PictureOptions& pictures);

// SSIM and the encoder's vectors are not measured by default, but a rule about them asks for them.
void add_gated_analyses(const Rules& rules, std::set<Analysis>& analyses);

// The frames that a failure's message names, the most telling first; otherwise the worst by PQR, or by PSNR.
std::vector<int> telling_frames(const Measurement& measurement, const Verdict& verdict);

// Where a failure under CTest leaves its page.
std::filesystem::path failure_page_path(const std::filesystem::path& out);

// Removes the heat maps and the page that an earlier failure left in `out`.
void remove_failure_pictures(const std::filesystem::path& out);

// Measures a pair, unless it is `measured` already, judges it, and draws the frames at which it failed.
// `supplement` may add to the measurement before it is judged. Throws Error if it cannot judge.
Assessment measure_and_judge(const Input& reference, const Input& test, MeasureOptions options,
                             const Gate& gate, const PictureOptions& pictures,
                             const std::function<void(Measurement&)>& supplement = {},
                             std::optional<Measurement> measured = std::nullopt);

}  // namespace vdmcheck
