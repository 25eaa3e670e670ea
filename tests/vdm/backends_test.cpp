#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "gl/shared_context.h"
#include "vdm/reference.h"
#include "vdm/vdm.h"
#include "vision/agreement.h"
#include "vision/pictures.h"

namespace vdmcheck::test {
namespace {

std::unique_ptr<VisionModel> cpu_vdm(const Viewing& viewing) {
  return vdm::make_cpu_model(viewing);
}

std::unique_ptr<VisionModel> gl_vdm(const Viewing& viewing) {
  return vdm::make_gl_model(shared_context(), viewing);
}

TEST(VdmBackends, CpuAgreesWithTheReferenceOnEverySimdTarget) {
  on_each_simd_target([] { expect_faithful(reference::make_vdm_model, cpu_vdm); });
}

TEST(VdmBackends, GlAgreesWithTheReference) {
  SKIP_WITHOUT_GL();
  expect_faithful(reference::make_vdm_model, gl_vdm);
}

Viewing of_many_strips() {
  return viewing_of({{150, 200}, {ColourFamily::ycbcr, 8, 1, 1}});
}

TEST(VdmBackends, CpuResultsDoNotDependOnThreadsOrTheRun) {
  expect_repeatable(cpu_vdm, of_many_strips());
}

TEST(VdmBackends, GlResultsDoNotDependOnThreadsOrTheRun) {
  SKIP_WITHOUT_GL();
  expect_repeatable(gl_vdm, of_many_strips());
}

constexpr Signal kGrey{{96, 96}, {ColourFamily::grey, 16}};

Frame grey(const std::function<double(int, int)>& level) {
  return paint(kGrey.size, kGrey.format, [&](int, int x, int y) { return level(x, y); });
}

Frame flat_grey(double level) {
  return grey([=](int, int) { return level; });
}

TEST(Vdm, JudgesEachFrameAlone) {
  const Frame reference = scene(kGrey.size, kGrey.format);
  const auto model = cpu_vdm(viewing_of(kGrey, 60));
  for (const double noise : {0.02, 0.2, 0.02}) model->push(reference, with_noise(reference, noise));
  const std::vector<FrameSummary> frames = model->read_summaries();
  EXPECT_GT(frames[1].pqr, frames[0].pqr);
  expect_summaries_near(frames[2], frames[0], 0, 0);
}

TEST(Vdm, FlatFieldsOfDifferentLightDiffer) {
  const auto model = cpu_vdm(viewing_of(kGrey));
  model->push(flat_grey(0), flat_grey(1));
  EXPECT_GT(model->read_summaries()[0].pqr, 3);
}

TEST(Vdm, AGratingLandsInTheChannelOfItsOrientation) {
  using Case = std::tuple<const char*, int, int>;
  for (const Case& bars : {Case{"0", 1, 0}, {"45", 1, -1}, {"90", 0, 1}, {"135", 1, 1}}) {
    const auto model = cpu_vdm(viewing_of(kGrey));
    model->push(flat_grey(0.5), grey([&](int x, int y) {
                  return 0.5 + 0.01 * std::sin(get<1>(bars) * x + get<2>(bars) * y);
                }));
    const std::vector<StagePlane> stages = model->read_stages();
    const auto strongest = std::ranges::max_element(stages, {}, [](const StagePlane& stage) {
      return stage.stage == "pooling" && stage.level == 0 ? stage.plane.row(48)[48] : 0;
    });
    EXPECT_EQ(strongest->channel, get<0>(bars));
  }
}

}  // namespace
}  // namespace vdmcheck::test
