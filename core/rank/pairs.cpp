#include "rank/pairs.h"

#include <tbb/info.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "base/csv.h"
#include "base/error.h"
#include "base/text.h"
#include "measure/device.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

// A table made on Windows may part its folders with backslashes.
fs::path find_listed_file(const CsvRow& row, std::string_view column, const fs::path& folder) {
  const std::string spelt = row.text(column);
  if (spelt.empty()) throw Error("{}: {} is empty", row.place(), column);
  std::string with_slashes = spelt;
  std::ranges::replace(with_slashes, '\\', '/');
  for (const std::string& name : {spelt, with_slashes}) {
    std::error_code ignored;
    if (fs::exists(folder / name, ignored)) return folder / name;
  }
  throw Error("{}: there is no file {}; paths are relative to the table", row.place(),
              (folder / spelt).string());
}

bool has_scores(const CsvTable& table) {
  return table.has_column("score") &&
         std::ranges::any_of(table.rows(), [](const CsvRow& row) { return !row.text("score").empty(); });
}

// Names that look alike, as "JPEG" and "jpeg" do, are one group, spelt as it first was.
std::string group_spelling(const std::string& name, std::vector<std::string>& known) {
  const auto found = std::ranges::find_if(
      known, [&](const auto& other) { return look_alike_key(name) == look_alike_key(other); });
  return found != known.end() ? *found : known.emplace_back(name);
}

int allowed_threads(int requested) {
  const int cores = tbb::info::default_concurrency();
  return requested > 0 ? std::min(requested, cores) : cores;
}

void measure_pair(Pair& pair, size_t index, const PairOptions& options) {
  const Input reference = options.inputs.reference(pair.assessment.reference);
  const Input test = options.inputs.test(pair.assessment.test);
  PictureOptions pictures = options.pictures;
  if (pictures.maps) {
    *pictures.maps /= case_folder_name(fmt::format("{:04}-{}", index + 1, test.path.filename().string()));
  }
  try {
    pair.assessment = measure_and_judge(reference, test, options.measure, {}, pictures);
  } catch (const Error& error) {
    pair.error = error.what();
  }
}

}  // namespace

std::optional<double> Pair::metric(const Metric& metric) const {
  const Measurement& measurement = assessment.measurement;
  const std::optional<double> value = measurement.metrics.get(metric);
  if (!value || metric < Metric::mse_y || metric > Metric::mse) return value;
  const int peak =
      std::max(measurement.viewing.reference.format.max_code(), measurement.viewing.test.format.max_code());
  return *value * (255.0 / peak) * (255.0 / peak);
}

PairList read_pairs(const fs::path& table) {
  const CsvTable csv = read_csv(table, {"reference", "test"});
  if (csv.rows().empty()) throw Error("{}: there are no pairs below the header", table.string());
  const bool scored = has_scores(csv);
  const bool grouped = csv.has_column("group");
  std::vector<std::string> groups;
  PairList list;
  for (const CsvRow& row : csv.rows()) {
    list.pairs.push_back({.name = row.text("test"),
                          .place = row.place(),
                          .reference = row.text("reference"),
                          .test = row.text("test"),
                          .score = scored ? std::optional(row.number("score")) : std::nullopt,
                          .group = grouped ? group_spelling(row.text("group"), groups) : "",
                          .assessment = {find_listed_file(row, "reference", table.parent_path()),
                                         find_listed_file(row, "test", table.parent_path())}});
  }
  if (!scored && csv.columns().size() > (grouped ? 3 : 2)) {
    list.notes.push_back(fmt::format("There are no scores in a column named 'score'. The columns are: {}.",
                                     join(csv.columns(), ", ")));
  }
  return list;
}

PairList pairs_of_run(std::span<const CaseResult> cases) {
  PairList list;
  for (const CaseResult& result : cases) {
    const Assessment assessment = result.assessment.value_or(Assessment());
    list.pairs.push_back({.name = result.name,
                          .place = result.name,
                          .reference = assessment.reference.string(),
                          .test = assessment.test.string(),
                          .assessment = assessment,
                          .error = result.error});
  }
  return list;
}

void measure_pairs(std::span<Pair> pairs, const PairOptions& options) {
  // One context keeps its compiled programs from pair to pair. Under `auto`, each pair's size decides for it.
  const bool on_gl = options.measure.backend == BackendChoice::gl;
  const int threads = allowed_threads(options.measure.threads);
  const int workers = on_gl ? 1 : std::clamp(static_cast<int>(pairs.size()), 1, threads);
  PairOptions each = options;
  if (on_gl) each.measure.device = std::make_shared<Device>(BackendChoice::gl, options.measure.gpu);
  each.measure.threads = threads / workers;
  each.measure.progress = nullptr;

  std::atomic<size_t> next = 0;
  std::mutex progress_mutex;
  int done = 0;
  const auto work = [&] {
    for (size_t index = next++; index < pairs.size(); index = next++) {
      measure_pair(pairs[index], index, each);
      const std::lock_guard lock(progress_mutex);
      if (options.measure.progress) options.measure.progress(++done);
    }
  };
  std::vector<std::future<void>> others;
  for (int worker = 1; worker < workers; ++worker) others.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace vdmcheck
