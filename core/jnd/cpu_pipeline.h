#pragma once

#include <array>
#include <vector>

#include "jnd/cpu_side.h"
#include "vision/cpu_statistics.h"

namespace vdmcheck::jnd {

// All that the two versions share on the CPU. Each says how a band's two sides are compared.
class CpuPipeline : public VisionModel {
 public:
  CpuPipeline(Plan plan, const Viewing& viewing);

  void push(const Frame& reference, const Frame& test) final;
  JndMaps read_maps() final;
  std::vector<StagePlane> read_stages() final;
  std::vector<FrameSummary> read_summaries() final { return summaries_; }

 protected:
  // See CpuSide::Follower.
  virtual void follow(int /*side*/, Pathway /*pathway*/, int /*level*/, const Strip& /*strip*/) {}
  // Once both sides are whole, for all bands at once. It may start parallel work.
  virtual void prepare(size_t band) = 0;
  // Once all are prepared: adds the band's difference, squared, to the strip's rows.
  virtual void add_difference(size_t band, const Strip& strip, Plane<float>& energy) const = 0;
  virtual void add_stages(size_t band, std::vector<StagePlane>& stages) const = 0;

  // Row y of the two contrasts of a band that compares local means, or of a chroma band.
  void mean_or_chroma_row(size_t band, int side, int y, float* scratch,
                          const std::array<float*, 2>& out) const;

  const Plan& plan() const { return plan_; }
  const CpuSide& planes_of(int side) const { return sides_[side]; }
  Strips& strips() { return strips_; }

 private:
  void difference(Pathway pathway);

  Plan plan_;
  std::array<CpuSide, kSides> sides_;
  std::array<Levels, 2> energy_;  // by pathway: the bands of each level and of all coarser ones
  Strips strips_;
  CpuStatistics statistics_;
  std::vector<FrameSummary> summaries_;
};

}  // namespace vdmcheck::jnd
