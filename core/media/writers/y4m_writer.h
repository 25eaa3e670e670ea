#pragma once

#include <filesystem>
#include <fstream>

#include "image/colour.h"
#include "image/frame.h"

namespace vdmcheck {

// Writes Y'CbCr or grey frames of one signal, sample for sample. All of it throws Error, naming the file.
class Y4mWriter {
 public:
  Y4mWriter(std::filesystem::path path, const Signal& signal, double frames_per_second);

  void add(const Frame& frame);

 private:
  std::filesystem::path path_;
  std::ofstream file_;
};

}  // namespace vdmcheck
