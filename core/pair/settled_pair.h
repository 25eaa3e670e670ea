#pragma once

#include <optional>

#include "pair/conditions.h"
#include "pair/open.h"
#include "pair/pair_reader.h"

// Two inputs in, matched frames out. Every guess about a pair is made in this folder, with its note.
//
// - open.cpp: raw formats, repeated frames, rotation, crop and scaling
// - pair_reader.cpp: which frames meet, and whether they look shifted
// - conditions.cpp: the rate, and colour, which the pixels may decide
// - advice.cpp: what to say when the two do not match
namespace vdmcheck {

// It is made and used inside the caller's TBB arena. All of it throws Error.
class SettledPair {
 public:
  SettledPair(const Input& reference, const Input& test, std::optional<Scaler> scale, PairBy pair_by);

  const PairDescription& description() const { return description_; }
  const Conditions& conditions() const { return conditions_; }
  const ClipPair& clips() const { return clips_; }

  PairReader& reader() { return reader_; }

  // Both are for once the reader has ended. The notes are on what reading showed.
  std::vector<std::string> closing_notes();
  bool has_read_whole_test() { return reader_.has_read_whole_test(); }

 private:
  ClipPair clips_;
  PairReader reader_;
  PairDescription description_;
  Conditions conditions_;
};

// False of standard input and of a FIFO.
bool can_be_read_again(const std::filesystem::path& path);

}  // namespace vdmcheck
