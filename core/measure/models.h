#pragma once

#include <span>
#include <string_view>

#include "measure/metrics.h"

namespace vdmcheck {

// In the order of the table.
enum class Model { jnd, vdm, jnd2 };

struct ModelInfo {
  Model model;
  std::string_view name;
  std::string_view version;
  bool sees_colour;
  bool sees_time;              // if not, it judges each frame alone
  bool resamples_fine_pixels;  // to the pitch at which it was calibrated

  // Whether the metric can be had when this is the vision model.
  bool allows(const Metric& metric) const { return sees_colour || metric != Metric::pqr_chroma; }
};

std::span<const ModelInfo> model_table();
const ModelInfo& info(Model model);

}  // namespace vdmcheck
