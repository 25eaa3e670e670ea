#include "suite/reference_glob.h"

#include <fnmatch.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

bool has_wildcard(std::string_view text) {
  return text.find_first_of("*?") != std::string_view::npos;
}

// The matches, each taken one part of the pattern further.
std::vector<GlobMatch> descend(const std::vector<GlobMatch>& matches, const fs::path& part,
                               const fs::path& home) {
  const bool is_wild = has_wildcard(part.string());
  std::vector<GlobMatch> deeper;
  for (const GlobMatch& match : matches) {
    const auto add = [&](const fs::path& name) {
      const std::string stem = match.stem.empty() ? name.string() : match.stem + '-' + name.string();
      deeper.push_back({match.path / name, is_wild || !match.stem.empty() ? stem : ""});
    };
    if (!is_wild) {
      add(part);
    } else if (fs::is_directory(home / match.path)) {
      for (const fs::directory_entry& file : fs::directory_iterator(home / match.path)) {
        const fs::path name = file.path().filename();
        if (fnmatch(part.c_str(), name.c_str(), FNM_PERIOD) == 0) add(name);
      }
    }
  }
  return deeper;
}

std::vector<GlobMatch> glob_files(const std::string& pattern, const fs::path& home) {
  std::vector<GlobMatch> matches(1);
  for (const fs::path& part : fs::path(pattern)) matches = descend(matches, part, home);
  // A broken link stays, to be an error of its case.
  std::erase_if(matches, [&home](const GlobMatch& match) {
    return !fs::exists(fs::symlink_status(home / match.path)) || fs::is_directory(home / match.path);
  });
  if (matches.empty()) throw Error("no file matches '{}'", pattern);
  for (GlobMatch& match : matches) {
    match.stem.resize(match.stem.size() - match.path.extension().string().size());
    if (std::any_of(match.stem.begin(), match.stem.end(), is_control) || trim(match.stem) != match.stem) {
      throw Error("the name of '{}' cannot be part of a case's name", match.path.string());
    }
  }
  std::sort(matches.begin(), matches.end(),
            [](const GlobMatch& a, const GlobMatch& b) { return a.path.native() < b.path.native(); });
  return matches;
}

}  // namespace

bool is_glob(const Template& reference) {
  Variables blanks;
  for (const std::string& name : reference.variable_names()) blanks[name];
  return has_wildcard(reference.expand(blanks));
}

std::vector<GlobMatch> match_references(const Template& reference, const fs::path& home) {
  if (!is_glob(reference)) return {};
  try {
    if (!reference.variable_names().empty())
      throw Error("a glob cannot use a variable: its cases are listed without --var");
    const std::string pattern = reference.expand({});
    if (fs::exists(home / pattern)) return {};
    return glob_files(pattern, home);
  } catch (const std::exception& error) {
    throw Error("{}: {}", reference.origin(), error.what());
  }
}

}  // namespace vdmcheck
