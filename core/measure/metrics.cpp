#include "measure/metrics.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <string>

#include "base/error.h"

namespace vdmcheck {
namespace {

using enum Metric;
using enum Worse;

constexpr std::nullopt_t kNone = std::nullopt;
constexpr Tolerance kRating{.absolute = 0.01, .relative = 0.02};
constexpr Tolerance kWorstCase{.absolute = 0.02, .relative = 0.05};
constexpr Tolerance kPlace{.absolute = 0.1, .relative = 0.15};
constexpr Tolerance kLumaDecibels{.absolute = 0.1};
constexpr Tolerance kChromaDecibels{.absolute = 0.2};
constexpr Tolerance kFlicker{.absolute = 0.02, .relative = 0.05};
constexpr Tolerance kSearchRatio{.relative = 0.02};
constexpr Tolerance kScoredFrames{.relative = 0.1};
constexpr Tolerance kSize{.relative = 0.02};

// clang-format off
constexpr std::array<MetricInfo, kBuiltInMetrics> kTable = {{
    {pqr,         "pqr",         "JND",     3, Analysis::jnd,  higher, pqr,        kRating},
    {pqr_luma,    "pqr_luma",    "JND",     3, Analysis::jnd,  higher, pqr_luma,   kNone},
    {pqr_chroma,  "pqr_chroma",  "JND",     3, Analysis::jnd,  higher, pqr_chroma, kWorstCase},
    {pqr_worst,   "pqr_worst",   "JND",     3, Analysis::jnd,  higher, pqr,        kWorstCase},
    {pqr_mean,    "pqr_mean",    "JND",     3, Analysis::jnd,  higher, pqr,        kNone},
    {jnd_mean,    "jnd_mean",    "JND",     3, Analysis::jnd,  higher, jnd_mean,   kNone},
    {jnd_min,     "jnd_min",     "JND",     3, Analysis::jnd,  higher, jnd_min,    kNone},
    {jnd_max,     "jnd_max",     "JND",     3, Analysis::jnd,  higher, jnd_max,    kNone},
    {visibility,  "visibility",  "JND",     3, Analysis::jnd,  higher, visibility, kWorstCase},
    {jnd_tile,    "jnd_tile",    "JND",     3, Analysis::jnd,  higher, jnd_tile,   kPlace},
    {mse_y,       "mse_y",       "",        3, Analysis::psnr, higher, mse_y,      kNone},
    {mse_cb,      "mse_cb",      "",        3, Analysis::psnr, higher, mse_cb,     kNone},
    {mse_cr,      "mse_cr",      "",        3, Analysis::psnr, higher, mse_cr,     kNone},
    {mse,         "mse",         "",        3, Analysis::psnr, higher, mse,        kNone},
    {psnr_y,      "psnr_y",      "dB",      3, Analysis::psnr, lower,  psnr_y,     kLumaDecibels},
    {psnr_cb,     "psnr_cb",     "dB",      3, Analysis::psnr, lower,  psnr_cb,    kChromaDecibels},
    {psnr_cr,     "psnr_cr",     "dB",      3, Analysis::psnr, lower,  psnr_cr,    kChromaDecibels},
    {psnr,        "psnr",        "dB",      3, Analysis::psnr, lower,  psnr,       kNone},
    {psnr_y_mean, "psnr_y_mean", "dB",      3, Analysis::psnr, lower,  psnr_y,     kNone},
    {ssim_y,      "ssim_y",      "",        6, Analysis::ssim, lower,  ssim_y,     kNone},
    {ssim_y_db,   "ssim_y_db",   "dB",      3, Analysis::ssim, lower,  ssim_y_db,  kLumaDecibels},
    {motion_residual,  "motion_residual",  "codes", 3, Analysis::motion, higher, motion_residual,  kNone},
    {motion_agreement, "motion_agreement", "",      3, Analysis::motion, lower,  motion_agreement, kNone},
    {motion_flicker,   "motion_flicker",   "codes", 3, Analysis::motion, higher, motion_flicker,   kFlicker},
    {motion_search_ratio,  "motion_search_ratio",  "",       3, Analysis::encoder_vectors, higher,
     motion_search_ratio, kSearchRatio},
    {motion_search_frames, "motion_search_frames", "frames", 0, Analysis::encoder_vectors, lower,
     kNone, kScoredFrames},
    {bytes,       "bytes",       "bytes",   0, Analysis::size, higher, kNone,      kSize},
    {kbps,        "kbps",        "kbit/s",  1, Analysis::size, higher, kNone,      kNone},
    {bpp,         "bpp",         "bit/px",  4, Analysis::size, higher, kNone,      kNone},
}};
// clang-format on

constexpr bool table_follows_enum() {
  for (size_t i = 0; i < kTable.size(); ++i) {
    if (static_cast<size_t>(kTable[i].metric) != i) return false;
  }
  return true;
}
static_assert(table_follows_enum());

// Rows are only added, so readers need no lock.
struct GrowingTable {
  GrowingTable() { std::ranges::copy(kTable, rows.begin()); }

  std::array<MetricInfo, kBuiltInMetrics + kMostExternalMetrics> rows{};
  std::atomic<size_t> count = kBuiltInMetrics;
  std::array<std::string, kMostExternalMetrics> names;
  std::mutex adding;
};

GrowingTable& growing_table() {
  static GrowingTable table;
  return table;
}

}  // namespace

std::span<const MetricInfo> metric_table() {
  return std::span(growing_table().rows).first(growing_table().count);
}

std::span<const MetricInfo> external_metrics() {
  return metric_table().subspan(kBuiltInMetrics);
}

Metric declare_external_metric(std::string_view name, Worse worse) {
  if (name.empty() || name[0] < 'a' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string_view::npos)
    throw Error("'{}' cannot name a metric: use a small letter, then small letters, digits and '_'", name);
  GrowingTable& table = growing_table();
  const std::lock_guard lock(table.adding);
  if (const std::optional<Metric> known = find_metric(name)) {
    if (info(*known).analysis != Analysis::external)
      throw Error("'{}' is a metric of vdmcheck's own; choose another name", name);
    return *known;
  }
  const size_t index = table.count;
  if (index == table.rows.size())
    throw Error("there cannot be more than {} external metrics", kMostExternalMetrics);
  const std::string& kept = table.names[index - kBuiltInMetrics] = name;
  table.rows[index] = {static_cast<Metric>(index), kept, "", 3, Analysis::external, worse, kNone, kNone};
  ++table.count;
  return table.rows[index].metric;
}

const MetricInfo& info(Metric metric) {
  return growing_table().rows[static_cast<size_t>(metric)];
}

std::optional<Metric> find_metric(std::string_view name) {
  for (const MetricInfo& row : metric_table()) {
    if (row.name == name) return row.metric;
  }
  return std::nullopt;
}

void MetricSet::set(Metric metric, double value) {
  if (std::isnan(value)) throw Error("{} came out as NaN", info(metric).name);
  values_[static_cast<size_t>(metric)] = value;
}

}  // namespace vdmcheck
