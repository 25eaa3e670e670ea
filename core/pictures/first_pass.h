#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "measure/measure.h"

namespace vdmcheck {

struct PictureOptions {
  std::filesystem::path out = "vdmcheck-out";       // takes the heat maps of a failure
  std::optional<std::filesystem::path> maps;        // takes the heat map of every frame
  bool float_maps = false;                          // `maps` takes PFM files too
  bool video = false;                               // `maps` takes a video too
  std::optional<std::filesystem::path> stages;      // takes the model's stages, for one frame
  std::optional<int> stages_frame;                  // none: that of the worst PQR
  std::function<void(const FramePictures&)> watch;  // sees every frame, if the vision model runs

  bool need_own_pass() const { return maps || stages || watch; }
};

// Throws Error if one option lacks another that it needs.
void validate(const PictureOptions& pictures);

std::filesystem::path frame_map_path(const std::filesystem::path& maps, int frame);

// Measures the pair, and draws the pictures whose frames are known beforehand. Throws Error.
Measurement measure_and_draw(const PairSpec& pair, const PictureOptions& pictures);

}  // namespace vdmcheck
