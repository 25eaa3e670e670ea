#pragma once

#include <string>

#include "gate/baseline.h"
#include "gate/verdict.h"

// An encode that is the baseline's need not be measured again.

namespace vdmcheck {

// Binds a record's figures to what they were measured from, so that neither an edit nor a merge can give it
// others. Empty if `inputs_hash` is.
std::string reuse_hash(const std::string& inputs_hash, Record record);

// Whether the record holds just what these inputs gave.
bool is_record_of(const Record& record, const std::string& inputs_hash);

// `pair` with the record's figures, but for those of other programs.
Measurement with_recorded_figures(Measurement pair, const Record& record);

// Whether it passed, and by more than the rounding of a record at every limit.
bool passes_beyond_rounding(const Verdict& verdict);

}  // namespace vdmcheck
