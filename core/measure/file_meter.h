#pragma once

#include "measure/meter.h"
#include "pair/settled_pair.h"

namespace vdmcheck {

// A pair of files, and the Meter that it feeds. It lives inside with_threads(), and all of it throws Error.
class FileMeter {
 public:
  // Opens and settles the pair.
  FileMeter(const Input& reference, Input test, MeasureOptions options);

  SettledPair& pair() { return pair_; }

  // Before the first push(). See Meter for a leader.
  void start(const FileMeter* leader = nullptr);
  void push(const Frame& reference, const Frame& test);
  // Once the pair is read to its end.
  Measurement finish();

 private:
  MeasureOptions options_;
  std::filesystem::path encoded_;
  SettledPair pair_;
  std::optional<int64_t> bytes_;
  std::optional<Meter> meter_;
  int frames_done_ = 0;
};

}  // namespace vdmcheck
