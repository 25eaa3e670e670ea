#include "calibrate/ratings.h"

#include <tbb/parallel_for_each.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/csv.h"
#include "pair/open.h"
#include "stats/correlation.h"

namespace vdmcheck::calibrate {
namespace {

constexpr int kFolds = 5;

// One name for a photograph in all sets: its number, if it is one of Kodak's.
std::string photograph(const std::filesystem::path& reference) {
  // LIVE's names for Kodak's photographs, found by correlating the pictures.
  static const std::map<std::string, std::string> kodak_numbers = {
      {"caps", "03"},      {"womanhat", "04"},   {"bikes", "05"},       {"sailing1", "06"},
      {"buildings", "08"}, {"sailing2", "09"},   {"sailing3", "10"},    {"sailing4", "11"},
      {"stream", "13"},    {"rapids", "14"},     {"ocean", "16"},       {"statue", "17"},
      {"woman", "18"},     {"lighthouse", "19"}, {"plane", "20"},       {"lighthouse2", "21"},
      {"house", "22"},     {"parrots", "23"},    {"paintedhouse", "24"}};
  std::string name = reference.stem();
  if (kodak_numbers.contains(name)) return kodak_numbers.at(name);
  const bool numbered = name.size() <= 4 && (name.starts_with("i") || name.starts_with("kp"));
  return numbered ? name.substr(name.size() - 2) : name;
}

}  // namespace

double still_pqr(const MakeModel& make, const Frame& reference, const Frame& test) {
  const auto signal = [](const Frame& picture) {
    return Signal{picture.size(), picture.format(), {.range = Range::full, .transfer = Transfer::srgb}};
  };
  const auto model = make({signal(reference), signal(test), named_displays().front()});
  model->push(reference, test);
  return model->read_summaries().front().pqr;
}

Ratings::Ratings(const std::vector<RatingSet>& sets) {
  std::map<std::filesystem::path, size_t> loaded;
  const auto load = [&](const std::filesystem::path& file) {
    const auto [entry, is_new] = loaded.try_emplace(file, pictures_.size());
    if (is_new) open_clip({file}).read(pictures_.emplace_back());
    return entry->second;
  };
  std::map<std::string, std::vector<size_t>> members_of;
  for (size_t set = 0; set < sets.size(); ++set) {
    for (const std::filesystem::path& base : sets[set].folders) {
      const CsvTable table = read_csv(base / "ratings.csv");
      for (const CsvRow& row : table.rows()) {
        members_of[photograph(row.text("reference"))].push_back(pairs_.size());
        Pair& pair = pairs_.emplace_back();
        pair.kind = row.text("group");
        pair.set = set;
        pair.reference = load(base / row.text("reference"));
        pair.test = load(base / row.text("test"));
        pair.badness = (sets[set].higher_is_worse ? 1 : -1) * row.number("score");
      }
    }
  }
  int next = 0;
  for (const auto& [name, members] : members_of) {
    for (const size_t pair : members) pairs_[pair].fold = next % kFolds;
    ++next;
  }
}

void Ratings::measure(const MakeModel& make, const Selection& selected) {
  tbb::parallel_for_each(pairs_, [&](Pair& pair) {
    if (selected(pair)) pair.pqr = still_pqr(make, pictures_[pair.reference], pictures_[pair.test]);
  });
}

std::vector<double> Ratings::log_pqrs() const {
  std::vector<double> logs;
  logs.reserve(pairs_.size());
  for (const Pair& pair : pairs_) logs.push_back(std::log(pair.pqr));
  return logs;
}

void Ratings::set_log_pqrs(std::span<const double> logs) {
  for (size_t i = 0; i < pairs_.size(); ++i) pairs_[i].pqr = std::exp(logs[i]);
}

std::vector<double> Ratings::residuals(size_t set, const Selection& selected) const {
  constexpr double kSoftness = 0.04;  // PQRs within about 4% share their ranks
  std::vector<double> logs;
  std::vector<double> scores;
  for (const Pair& pair : pairs_) {
    if (pair.set != set || !selected(pair)) continue;
    logs.push_back(std::log(pair.pqr));
    scores.push_back(pair.badness);
  }
  const auto count = static_cast<double>(logs.size());
  std::vector<double> gaps = ranks(scores);
  for (size_t i = 0; i < gaps.size(); ++i) {
    double soft_rank = 0.5;
    for (const double other : logs) soft_rank += 1 / (1 + std::exp((other - logs[i]) / kSoftness));
    gaps[i] = (soft_rank - gaps[i]) * std::sqrt(12 / (count * (count * count - 1)));
  }
  return gaps;
}

std::vector<Selection> Ratings::by_photograph() const {
  std::vector<Selection> parts;
  parts.reserve(kFolds);
  for (int fold = 0; fold < kFolds; ++fold)
    parts.emplace_back([fold](const PairClass& pair) { return pair.fold == fold; });
  return parts;
}

std::vector<Selection> Ratings::by_kind() const {
  std::set<std::string> kinds;
  for (const Pair& pair : pairs_) kinds.insert(pair.kind);
  std::vector<Selection> parts;
  parts.reserve(kinds.size());
  for (const std::string& kind : kinds)
    parts.emplace_back([kind](const PairClass& pair) { return pair.kind == kind; });
  return parts;
}

std::vector<std::string> Ratings::kinds_in(size_t set) const {
  std::set<std::string> kinds;
  for (const Pair& pair : pairs_) {
    if (pair.set == set) kinds.insert(pair.kind);
  }
  return {kinds.begin(), kinds.end()};
}

void Ratings::cross_validate(const MakeModel& make, const std::vector<Selection>& parts,
                             const std::function<void(const Selection&)>& fit) {
  // Each fit gives PQR a scale of its own. Its training pairs take it to a common one, with no look at a
  // score.
  const auto log_moments = [this](const Selection& selected) {
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (const Pair& pair : pairs_) {
      if (!selected(pair)) continue;
      count += 1;
      sum += std::log(pair.pqr);
      squares += std::pow(std::log(pair.pqr), 2);
    }
    return std::pair(sum / count, std::sqrt(squares / count - std::pow(sum / count, 2)));
  };
  measure(make, every_pair);
  const std::vector<Pair> common = pairs_;
  std::vector<Pair> held_out = common;
  for (const Selection& part : parts) {
    const Selection training = std::not_fn(part);
    pairs_ = common;
    const auto [common_mean, common_spread] = log_moments(training);
    fit(training);
    measure(make, every_pair);
    const auto [mean, spread] = log_moments(training);
    for (size_t i = 0; i < pairs_.size(); ++i) {
      if (part(pairs_[i]))
        held_out[i].pqr = std::exp(common_mean + (std::log(pairs_[i].pqr) - mean) * common_spread / spread);
    }
  }
  pairs_ = held_out;
}

double Ratings::spearman(size_t set, const Selection& selected) const {
  std::vector<double> pqrs;
  std::vector<double> scores;
  for (const Pair& pair : pairs_) {
    if (pair.set != set || !selected(pair)) continue;
    pqrs.push_back(pair.pqr);
    scores.push_back(pair.badness);
  }
  return vdmcheck::spearman(pqrs, scores).value();
}

}  // namespace vdmcheck::calibrate
