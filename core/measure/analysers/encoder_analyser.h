#pragma once

#include <memory>
#include <string>

#include "measure/analysers/analyser.h"
#include "motion/encoder_vectors.h"
#include "motion/search.h"

namespace vdmcheck {

// Scores the test clip's own vectors. During each push(), `coded` is that of the test frame. Throws Error if
// the two sides' code values are not comparable.
std::unique_ptr<Analyser> make_encoder_analyser(std::unique_ptr<motion::Matcher> matcher,
                                                const CodedMotion& coded, const Viewing& viewing,
                                                std::string test_name);

// Throws Error, which says how to encode, if no frame was scored.
void require_scored_frames(const motion::SearchScore& score, const std::string& clip_name);

}  // namespace vdmcheck
