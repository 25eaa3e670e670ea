#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/files.h"
#include "gate/result.h"
#include "media/variant/variant.h"
#include "run/plan.h"

// What the jobs of a replicate need beyond an ordinary job's steps.
namespace vdmcheck {

// How a job's reference is stored, which its test may tell of a raw file. Throws Error.
VariantSource variant_source(const Job& job);

// The mirrored and shifted references of some jobs. Other runs wait for them while this lives, and then they
// are removed, as they may be large.
class VariantFiles {
 public:
  struct Wanted {
    const Job* job = nullptr;
    const VariantSource* source = nullptr;
  };

  // Throws Error.
  explicit VariantFiles(std::span<const Wanted> wanted);
  ~VariantFiles();
  VariantFiles(const VariantFiles&) = delete;
  VariantFiles& operator=(const VariantFiles&) = delete;

  // So that a command which failed can be tried by hand.
  void keep() { folders_.clear(); }

 private:
  std::vector<std::unique_ptr<FileLock>> locks_;
  std::vector<std::filesystem::path> folders_;
};

// Throws Error if the job failed, or if its command encoded the clip itself, whose figures are `original`.
Replicate replicate_of(const Job& job, const CaseResult& result, const Measurement& original);

}  // namespace vdmcheck
