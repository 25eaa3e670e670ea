#include "calibrate/video_changes.h"

#include <tbb/parallel_for.h>

#include <cmath>

#include "base/csv.h"
#include "base/mean.h"
#include "measure/measure.h"
#include "pair/open.h"

namespace vdmcheck::calibrate {
namespace {

std::vector<Frame> frames_of(const std::filesystem::path& file) {
  std::vector<Frame> frames;
  for (Clip clip = open_clip({file}); !clip.at_end();) clip.read(frames.emplace_back());
  return frames;
}

}  // namespace

VideoChanges::VideoChanges(const std::filesystem::path& table) {
  MeasureOptions options;
  options.backend = BackendChoice::cpu;
  for (const CsvRow& row : read_csv(table).rows()) {
    const std::string reference = row.text("reference");
    const std::filesystem::path test = row.text("test");
    Clip& clip = clips_[reference];
    if (clip.frames.empty()) {
      clip.viewing = describe_pair({reference}, {test}, options).viewing;
      clip.frames = frames_of(reference);
    }
    const std::string change = row.text("change");
    Members& members = change == "anchor"     ? clip.anchor
                       : change == "harmless" ? clip.harmless
                                              : clip.losses[change];
    percents_by_others_[change] = row.number("percent");
    members.push_back(encodes_.size());
    encodes_.push_back({reference, std::log(std::filesystem::file_size(test)), frames_of(test)});
  }
}

std::vector<double> VideoChanges::log_pqrs(const MakeModel& make) const {
  std::vector<double> logs(encodes_.size());
  tbb::parallel_for(size_t{0}, logs.size(), [&](size_t i) {
    const Clip& clip = clips_.at(encodes_[i].reference);
    const auto model = make(clip.viewing);
    for (size_t frame = 0; frame < clip.frames.size(); ++frame)
      model->push(clip.frames[frame], encodes_[i].frames.at(frame));
    logs[i] = std::log(mean_over(model->read_summaries(), &FrameSummary::pqr));
  });
  return logs;
}

std::vector<VideoChanges::Loss> VideoChanges::losses(std::span<const double> log_pqrs) const {
  std::vector<Loss> all;
  for (const auto& loss : clips_.begin()->second.losses) {
    const double cost = mean_over(clips_, [&](const auto& named) {
      const Clip& clip = named.second;
      return log_cost(rate_curve(log_pqrs, clip.anchor), rate_curve(log_pqrs, clip.losses.at(loss.first)));
    });
    all.push_back({100 * std::expm1(cost), percents_by_others_.at(loss.first)});
  }
  return all;
}

double VideoChanges::noise_percent(std::span<const double> log_pqrs) const {
  return 100 * std::sqrt(mean_over(clips_, [&](const auto& named) {
           const Members& harmless = named.second.harmless;
           const RateCurve curve = rate_curve(log_pqrs, named.second.anchor);
           const Parabola log_bytes(curve.log_pqrs, curve.log_rates);
           const auto cost = [&](size_t i) { return encodes_[i].log_bytes - log_bytes.at(log_pqrs[i]); };
           const double mean = mean_over(harmless, cost);
           const auto count = static_cast<double>(harmless.size());
           return mean_over(harmless, [&](size_t i) { return std::pow(cost(i) - mean, 2); }) * count /
                  (count - 1);
         }));
}

RateCurve VideoChanges::rate_curve(std::span<const double> log_pqrs, const Members& members) const {
  RateCurve points;
  for (const size_t i : members) {
    points.log_pqrs.push_back(log_pqrs[i]);
    points.log_rates.push_back(encodes_[i].log_bytes);
  }
  return points;
}

}  // namespace vdmcheck::calibrate
