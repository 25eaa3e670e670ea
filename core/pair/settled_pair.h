#pragma once

#include <optional>

#include "pair/conditions.h"
#include "pair/open.h"
#include "pair/pair_reader.h"

// Two inputs in, matched frames out. Every guess about a pair is made in this folder, with its note:
//
//   open.cpp         raw formats (raw_format), repeated frames, rotation (turning), crop and scaling
//   (filters) pair_reader.cpp  which frames meet, and whether they look shifted (shift) conditions.cpp   the
//   rate, and colour (colour), which the pixels may decide (colour_trial) advice.cpp       what to say when
//   the two do not match
namespace vdmcheck {

// It is made and used inside the caller's TBB arena. All of it throws Error.
class SettledPair {
 public:
  SettledPair(const Input& reference, const Input& test, std::optional<Scaler> scale, PairBy pair_by);

  const PairDescription& description() const { return description_; }
  const Conditions& conditions() const { return conditions_; }
  const ClipPair& clips() const { return clips_; }

  // Returns the notes on what reading them showed.
  std::vector<std::string> for_each(const PairReader::Visitor& visit);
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
