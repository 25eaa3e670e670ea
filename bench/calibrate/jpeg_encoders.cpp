#include "calibrate/jpeg_encoders.h"

#include <tbb/parallel_for.h>

#include <cmath>
#include <map>

#include "base/csv.h"
#include "base/error.h"
#include "base/mean.h"
#include "calibrate/ratings.h"
#include "pair/open.h"

namespace vdmcheck::calibrate {

JpegEncoders::JpegEncoders(const std::filesystem::path& folder) {
  const std::vector<CsvRow> pairs = read_csv(folder / "pairs.csv").rows();
  std::map<std::string, size_t> loaded;
  for (const CsvRow& row : read_csv(folder / "elo.csv").rows()) {
    Setting setting{row.text("method"), row.number("elo"), row.number("bpp")};
    for (const CsvRow& pair : pairs) {
      if (pair.text("setting") != setting.name) continue;
      const auto [entry, is_new] = loaded.try_emplace(pair.text("reference"), references_.size());
      if (is_new) open_clip({folder / entry->first}).read(references_.emplace_back());
      setting.pairs.push_back({entry->second});
      open_clip({folder / pair.text("test")}).read(setting.pairs.back().test);
    }
    if (setting.pairs.empty()) throw Error("{}: pairs.csv has no pair of {}", row.place(), setting.name);
    settings_.push_back(std::move(setting));
  }
}

std::vector<double> JpegEncoders::log_pqrs(const MakeModel& make) const {
  std::vector<double> logs(settings_.size());
  tbb::parallel_for(size_t{0}, logs.size(), [&](size_t i) {
    logs[i] = std::log(mean_over(settings_[i].pairs, [&](const Pair& pair) {
      return still_pqr(make, references_[pair.reference], pair.test);
    }));
  });
  return logs;
}

JpegEncoders::EloErrors JpegEncoders::elo_errors(std::span<const double> log_pqrs,
                                                 std::optional<std::string_view> left_out) const {
  const auto is_left_out = [&](size_t i) { return left_out && settings_[i].name.starts_with(*left_out); };
  std::vector<double> logs;
  std::vector<double> scores;
  for (size_t i = 0; i < settings_.size(); ++i) {
    if (is_left_out(i)) continue;
    logs.push_back(log_pqrs[i]);
    scores.push_back(settings_[i].elo);
  }
  const Parabola elo(logs, scores);
  EloErrors errors;
  for (size_t i = 0; i < settings_.size(); ++i)
    (is_left_out(i) ? errors.left_out : errors.fitted).push_back(elo.at(log_pqrs[i]) - settings_[i].elo);
  return errors;
}

double JpegEncoders::bd_rate_percent(std::span<const double> log_pqrs, Curve curve) const {
  return 100 * std::expm1(log_cost(rate_curve(log_pqrs, {kAnchor, ""}), rate_curve(log_pqrs, curve)));
}

RateCurve JpegEncoders::rate_curve(std::span<const double> log_pqrs, Curve curve) const {
  RateCurve points;
  for (size_t i = 0; i < settings_.size(); ++i) {
    const Setting& setting = settings_[i];
    if (!setting.name.starts_with(curve.encoder) || !setting.name.ends_with(curve.sampling)) continue;
    points.log_pqrs.push_back(log_pqrs[i]);
    points.log_rates.push_back(std::log(setting.bits_a_pixel));
  }
  return points;
}

}  // namespace vdmcheck::calibrate
