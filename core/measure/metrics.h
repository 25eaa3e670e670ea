#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace vdmcheck {

// In the order of the table, which is the order of every output. External metrics take the values that
// follow.
enum class Metric {
  pqr,
  pqr_luma,
  pqr_chroma,
  pqr_worst,
  pqr_mean,
  jnd_mean,
  jnd_min,
  jnd_max,
  visibility,
  jnd_tile,
  mse_y,
  mse_cb,
  mse_cr,
  mse,
  psnr_y,
  psnr_cb,
  psnr_cr,
  psnr,
  psnr_y_mean,
  ssim_y,
  ssim_y_db,
  motion_residual,
  motion_agreement,
  motion_flicker,
  motion_search_ratio,
  motion_search_frames,
  bytes,
  kbps,
  bpp,
};
constexpr size_t kBuiltInMetrics = static_cast<size_t>(Metric::bpp) + 1;
constexpr size_t kMostExternalMetrics = 8;

// What yields a metric. `size` needs no frames analysed, and always runs.
enum class Analysis { jnd, psnr, motion, encoder_vectors, size, ssim, external };

enum class Worse { higher, lower };

// How much worse than its baseline a value may be: the larger of the two.
struct Tolerance {
  double absolute = 0;  // in the metric's unit
  double relative = 0;  // share of the baseline: 0.02 is 2%
};

struct MetricInfo {
  Metric metric;
  std::string_view name;
  std::string_view unit;
  int decimals;  // shown to people
  Analysis analysis;
  Worse worse;
  // The per-frame metric that finds this one's worst frame.
  std::optional<Metric> by_frame;
  // None: held to its baseline only where a suite gives a tolerance.
  std::optional<Tolerance> default_tolerance;
};

// The built-in metrics, then the external ones that have been declared.
std::span<const MetricInfo> metric_table();
std::span<const MetricInfo> external_metrics();
// Adds a row to the table for the rest of the process, unless it has this one. Throws Error if the name is
// unfit, or there are too many.
Metric declare_external_metric(std::string_view name, Worse worse);

const MetricInfo& info(Metric metric);
std::optional<Metric> find_metric(std::string_view name);

// Values of some metrics. One that was not measured has no value. PSNR may be infinite; none is NaN.
class MetricSet {
 public:
  std::optional<double> get(Metric metric) const { return values_[static_cast<size_t>(metric)]; }
  // Throws Error on NaN.
  void set(Metric metric, double value);

  bool operator==(const MetricSet&) const = default;

 private:
  std::array<std::optional<double>, kBuiltInMetrics + kMostExternalMetrics> values_;
};

}  // namespace vdmcheck
