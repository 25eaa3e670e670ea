#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "measure/measure.h"

namespace vdmcheck {

// XXH3 of a file, or of all those of a numbered sequence. Empty for a pipe, or if it cannot be read.
std::string content_hash(const std::filesystem::path& path);

// It changes whenever the file, or one of a sequence, is written or replaced, and takes no reading. Throws
// Error if it is missing.
std::string file_stamp(const std::filesystem::path& path);

// A digest of several things. Baselines store one, so what each function adds must never change.
class Fingerprint {
 public:
  void add_text(std::string_view text);
  // The same in any folder. The file's name counts, as it may say what a raw file holds.
  void add_content(const std::filesystem::path& path);
  // How the pair is read and measured, but not its files, backend or threads.
  void add_method(const PairSpec& pair);

  // Empty if some part could not be read, or is a pipe, which may give other bytes each time.
  std::string digest() const;

 private:
  void add_declared(const Input& input);
  void add_options(const MeasureOptions& options);

  std::string parts_;
  bool complete_ = true;
};

}  // namespace vdmcheck
