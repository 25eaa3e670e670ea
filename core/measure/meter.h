#pragma once

#include "measure/analysers/analyser.h"
#include "measure/device.h"
#include "pair/conditions.h"

namespace vdmcheck {

// Throws Error if no pair could be measured with them.
void validate(const MeasureOptions& options);

// What is known before anything is measured: the conditions, the model, and the notes on them.
Measurement without_figures(const PairDescription& pair, const Conditions& conditions,
                            const MeasureOptions& options);

// Pairs of frames in, metrics out: all of measuring that knows no files. It is made, used and destroyed on
// one thread, inside with_threads().
class Meter {
 public:
  // Throws Error if none of the analyses can run. See Device::follow() for a leader, which is pushed each
  // reference frame first; such a meter may be pushed on any thread of the arena.
  Meter(const PairDescription& pair, const Conditions& conditions, const MeasureOptions& options,
        const Meter* leader = nullptr);

  // Takes the next pair in display order. The frames may be reused as soon as this returns.
  void push(const Frame& reference, const Frame& test);

  // Once, after as many pairs as the extent says.
  Measurement finish();

 private:
  Measurement result_;
  std::shared_ptr<Device> device_;  // outlives the analysers
  Analysers analysers_;
};

}  // namespace vdmcheck
