#pragma once

#include <array>
#include <vector>

#include "jnd/plan.h"
#include "vision/gl_light.h"
#include "vision/gl_pyramid.h"
#include "vision/gl_statistics.h"

namespace vdmcheck::jnd {

// All that the two versions share on GL. Each says how a band's two sides are compared.
//
// Reference and test share every texture and every pass. Two channels hold (reference, test); four hold the
// reference's two planes and then the test's.
class GlPipeline : public VisionModel {
 public:
  GlPipeline(gl::Context& context, Plan plan, const Viewing& viewing);

  void push(const Frame& reference, const Frame& test) final;
  JndMaps read_maps() final;
  std::vector<StagePlane> read_stages() final;
  std::vector<FrameSummary> read_summaries() final { return statistics_.read_summaries(); }

 protected:
  using Arguments = std::vector<gl::Argument>;

  // Once the pyramids and the band's filters in time are done, in the order of the bands.
  virtual void prepare(size_t band) = 0;
  // Once all are prepared: runs a shader that includes jnd/sum.glsl, whose arguments are given.
  virtual void add_difference(size_t band, Size size, Arguments arguments) = 0;
  virtual void add_stages(size_t band, std::vector<StagePlane>& stages) = 0;

  // What jnd/contrast.glsl needs for a band.
  Arguments contrast_arguments(size_t index) const;
  gl::Define contrast_define(size_t band) const;

  gl::Texture texture(int level, gl::Format format) { return {context_, plan_.size(level), format}; }
  gl::Context& context() { return context_; }
  const Plan& plan() const { return plan_; }
  const gl::Texture& luma(int level) const { return pyramids_[kLuma][level]; }

 private:
  // Empty, if the band has no filter in time.
  struct Filtered {
    gl::Texture states;  // a plane for each filter, side by side
    gl::Texture result;
  };

  void front_end(const TimeGains& gains);
  void pyramid(const TimeGains& gains);
  void filter_in_time(size_t index);
  void difference(Pathway pathway, int level);

  gl::Context& context_;
  Plan plan_;
  GlLight light_;
  std::array<std::vector<gl::Texture>, 2> pyramids_;  // by pathway
  std::vector<Filtered> filtered_;                    // by band
  std::array<std::vector<gl::Texture>, 2>
      energy_;  // by pathway: the bands of each level and of all coarser ones
  gl::Texture no_energy_{context_, {1, 1}, gl::Format::kR32f};  // above the coarsest level
  GlStatistics statistics_;
  bool first_frame_ = true;
};

}  // namespace vdmcheck::jnd
