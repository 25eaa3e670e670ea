#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "base/files.h"
#include "measure/together.h"
#include "run/runner.h"
#include "run/steps.h"

namespace vdmcheck {

// One case on its way, in steps, so that several can be measured together between two of them. Nothing
// throws: what goes wrong ends its work, and is in its result.
class CaseRun {
 public:
  // The suite and the case must outlive it.
  CaseRun(const Suite& suite, const Case& entry, RunOptions options);

  const std::filesystem::path& folder() const { return options_.pictures.out; }
  bool is_old_side() const { return options_.is_old_side; }

  // Another suite, or another run of this one, may have a case of this name. It holds the folder until
  // finish().
  void lock_folder();

  // Runs its commands, and looks for figures that it need not measure. The baseline is null if it is not
  // known yet.
  void start(const Baseline* baseline, int threads);

  // Equal for cases that can be measured together. Empty if this one cannot be, or need not be.
  std::string sharing_key() const;
  const Input& reference() const { return reference_; }
  TestToMeasure test_to_measure() const { return {test_, options_.measure}; }
  void take(std::optional<Measurement> measured) { measured_ = std::move(measured); }

  // Measures it if that is still to do, judges it, and keeps the result.
  CaseResult finish(const Baseline& baseline, std::span<const CaseResult> old_side, int threads);

 private:
  template <class Step>
  void attempt(const Step& step);
  void plan_inputs();
  void run_commands();
  std::optional<Assessment> reused(const Gate& gate) const;
  void complete(Measurement& measurement) const;
  void assess_case(const Baseline& baseline);

  const Suite& suite_;
  const Case& entry_;
  RunOptions options_;  // its own
  CaseResult result_;
  bool has_ended_ = false;
  std::unique_ptr<FileLock> lock_;
  Plan plan_;
  Input reference_;
  Input test_;
  std::string inputs_hash_;
  std::optional<Assessment> kept_;  // by an earlier run
  std::optional<Assessment> reused_;
  std::optional<Measurement> measured_;
};

}  // namespace vdmcheck
