#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/text.h"
#include "results/gather.h"
#include "results/json_parts.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

// Damaged JSON is not other JSON: it may be the latest run, cut short.
bool is_other_json(const fs::path& path) {
  const auto top_level = [](int depth, Json::parse_event_t, Json&) { return depth <= 1; };
  const Json document = Json::parse(read_text(path), top_level, false);
  if (document.is_discarded()) return false;
  // What --resume keeps is the result of one case, and names no selection.
  const bool is_kept_case =
      document.contains("date") && !document.contains("selected") && !document.contains("curves");
  return is_kept_case || document.contains("run_id") || !document.contains("suite") ||
         !document.contains("cases");
}

void read_folder(const fs::path& folder, std::vector<ResultsFile>& files) {
  std::vector<fs::path> found;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    const fs::path& path = entry.path();
    if (path.extension() == ".json" && !entry.is_directory() && !is_other_json(path)) found.push_back(path);
  }
  std::sort(found.begin(), found.end());
  for (const fs::path& path : found) files.push_back({path, read_results(path)});
  if (!found.empty()) return;
  std::optional<ResultsFile> run = read_out_folder(folder);
  if (!run)
    throw Error(
        "{}: the folder holds no results of 'vdmcheck run --json', and is not the --out of a run that judged",
        folder.string());
  files.push_back(std::move(*run));
}

}  // namespace

std::vector<ResultsFile> read_results_files(std::span<const fs::path> paths) {
  std::vector<ResultsFile> files;
  for (const fs::path& path : paths) {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) {
      files.push_back({path, read_results(path)});
      continue;
    }
    try {
      read_folder(path, files);
    } catch (const fs::filesystem_error& error) {
      throw Error("{}: {}", path.string(), error.code().message());
    }
  }
  return files;
}

}  // namespace vdmcheck
