#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gate/gate.h"
#include "suite/settings/input_settings.h"

namespace vdmcheck {

struct HeatMapFile {
  int frame = 0;
  std::filesystem::path path;
};

struct Assessment {
  std::filesystem::path reference;
  std::filesystem::path test;
  Measurement measurement;
  Verdict verdict;
  std::vector<HeatMapFile> heat_maps;        // of the frames that a failure names, the most telling last
  InputKeys input_keys;                      // with the paths, all that it takes to read the pair again
  std::shared_ptr<const Assessment> before;  // of an older encode of the reference, unjudged
};

// From best to worst.
enum class Status { pass, fail, error };

struct CaseResult {
  std::string name;
  std::optional<Assessment> assessment;  // none after an error
  std::string error;
  std::optional<double> encode_seconds;  // wall time of the encode command, if it has one that succeeded
  bool resumed = false;                  // its commands were run by an earlier run
  std::string fingerprint;  // only in the case's own file: of all that the measurement depends on
  std::string run_id;       // likewise: that of the run which made it

  Status status() const {
    if (!assessment) return Status::error;
    return assessment->verdict.passed() ? Status::pass : Status::fail;
  }
};

}  // namespace vdmcheck
