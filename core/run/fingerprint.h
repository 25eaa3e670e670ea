#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/process.h"
#include "measure/measure.h"

namespace vdmcheck {

// XXH3 of a file, or of all those of a numbered sequence. Empty for a pipe, or if it cannot be read.
std::string content_hash(const std::filesystem::path& path);

// A digest of all that a measurement depends on.
class Fingerprint {
 public:
  void add_text(std::string_view text);
  // By content. A numbered sequence is all its files.
  void add_file(const std::filesystem::path& path);
  // As that, but the same in any folder. Its name may say what a raw file holds.
  void add_content(const std::filesystem::path& path);
  // What is declared of it; not its file.
  void add_declared(const Input& input);
  // But for the backend and the threads.
  void add_options(const MeasureOptions& options);
  // Its words, the files and programs that they name, and those programs' shared libraries. Files in the
  // folder of its log are taken to be its own work.
  void add_command(const Process& process);

  // Empty if some part could not be read, or is a pipe, which may give other bytes each time.
  std::string digest() const;

 private:
  void add_program(const std::filesystem::path& program, const Process& process);

  std::string parts_;
  bool complete_ = true;
};

}  // namespace vdmcheck
