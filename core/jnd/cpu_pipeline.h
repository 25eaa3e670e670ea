#pragma once

#include <array>
#include <vector>

#include "jnd/cpu_side.h"
#include "vision/cpu_statistics.h"

namespace vdmcheck::jnd {

// All that the two versions share on the CPU. Each says how a band's two sides are compared.
class CpuPipeline : public VisionModel {
 public:
  // With a leader, it is a follower: see make_follower().
  CpuPipeline(Plan plan, const Viewing& viewing, const CpuPipeline* leader);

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
  void mean_or_chroma_row(size_t index, int side, int y, float* scratch,
                          const std::array<float*, 2>& out) const;

  const Plan& plan() const { return plan_; }
  const CpuSide& planes_of(int side) const { return side == 0 ? *reference_ : test_; }
  const Viewing& viewing() const { return viewing_; }
  // The first that it works out itself.
  int first_side() const { return own_reference_ ? 0 : 1; }
  Strips& strips() { return strips_; }

 private:
  void difference(Pathway pathway);

  Plan plan_;
  Viewing viewing_;
  std::unique_ptr<CpuSide> own_reference_;
  const CpuSide* reference_;
  CpuSide test_;
  std::array<Levels, 2> energy_;  // by pathway: the bands of each level and of all coarser ones
  Strips strips_;
  CpuStatistics statistics_;
  std::vector<FrameSummary> summaries_;
};

}  // namespace vdmcheck::jnd
