#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/text.h"
#include "report/results/json_parts.h"
#include "report/results/merge.h"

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
  return is_kept_case || !document.contains("suite") || !document.contains("cases");
}

std::vector<fs::path> results_in_folder(const fs::path& folder) {
  std::vector<fs::path> found;
  try {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      const fs::path& path = entry.path();
      if (path.extension() == ".json" && !entry.is_directory() && !is_other_json(path)) found.push_back(path);
    }
  } catch (const fs::filesystem_error& error) {
    throw Error("{}: {}", folder.string(), error.code().message());
  }
  if (found.empty()) throw Error("{}: the folder holds no results of 'vdmcheck run --json'", folder.string());
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

std::vector<ResultsFile> read_results_files(std::span<const fs::path> paths) {
  std::vector<ResultsFile> files;
  for (const fs::path& given : paths) {
    std::error_code ignored;
    const bool is_folder = fs::is_directory(given, ignored);
    for (const fs::path& path : is_folder ? results_in_folder(given) : std::vector{given}) {
      files.push_back({path, read_results(path)});
    }
  }
  return files;
}

}  // namespace vdmcheck
