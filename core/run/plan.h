#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pictures/first_pass.h"
#include "run/encode.h"

// Cases in, jobs out.
namespace vdmcheck {

// What a case is held to, beside its limits.
enum class HeldTo { limits_only, baseline, anchor };

struct RunSetup {
  HeldTo held_to = HeldTo::baseline;
  Variables variables;           // these override the suite's
  Variables against;             // and these override both, for the anchor
  MeasureOptions measure;        // a case sets its own analyses and display
  PictureOptions pictures;       // a case has a folder of its own in each of these folders
  std::optional<int> most_jobs;  // to run at once
};

// Why a job is in the plan. The processes of one run, as under CTest, take one another's results by this.
enum class Purpose {
  report,   // the case was asked for
  verdict,  // the suite's verdict needs its result
  curve,    // a rate curve needs its figures
  ahead,    // a later process will ask for it, and it can share this one's pass over the reference
  anchor,   // another job is held to it
};

struct WantedCase {
  const Case* entry = nullptr;
  Purpose purpose = Purpose::report;
};

struct Job {
  const Case* entry = nullptr;
  Purpose purpose = Purpose::report;
  PictureOptions pictures;  // `out` is its folder
  Commands commands;
  PairSpec pair;
  std::string fault;             // why it could not be planned; usually empty
  std::optional<size_t> anchor;  // in Plan::jobs

  const std::filesystem::path& folder() const { return pictures.out; }
};

struct Plan {
  const Suite& suite;
  RunSetup setup;
  std::vector<Job> jobs;  // one for each wanted case, in order, and then their anchors
  // Jobs of one reference that run together: all their commands, then one pass to measure, then their
  // judging. The points of a sweep stay together, unless they are very many.
  std::vector<std::vector<size_t>> batches;
};

// It runs nothing and throws nothing. The suite and the cases must outlive it.
Plan make_plan(const Suite& suite, std::span<const WantedCase> wanted, const RunSetup& setup);

// Some analyses do not run by default, but a rule about one of their metrics asks for them.
void add_gated_analyses(const Rules& rules, std::set<Analysis>& analyses);

// Throws Error unless a case uses each variable.
void validate_against(const Suite& suite, const Variables& against);

}  // namespace vdmcheck
