#include <gtest/gtest.h>

#include "gl/shared_context.h"
#include "jnd/jnd.h"
#include "jnd/reference.h"
#include "vision/agreement.h"
#include "vision/pictures.h"

namespace vdmcheck::test {
namespace {

std::unique_ptr<VisionModel> cpu_jnd(const Viewing& viewing) {
  return jnd::make_cpu_model(viewing);
}

std::unique_ptr<VisionModel> gl_jnd(const Viewing& viewing) {
  return jnd::make_gl_model(shared_context(), viewing);
}

TEST(JndBackends, CpuAgreesWithTheReferenceOnEverySimdTarget) {
  on_each_simd_target([] { expect_faithful(reference::make_jnd_model, cpu_jnd); });
}

TEST(JndBackends, GlAgreesWithTheReference) {
  SKIP_WITHOUT_GL();
  expect_faithful(reference::make_jnd_model, gl_jnd);
}

TEST(JndBackends, CpuAgreesAtEverySmallWidth) {
  for (int width = 1; width <= 70; ++width) {
    expect_agreement(reference::make_jnd_model, cpu_jnd,
                     viewing_of({{width, 1 + width % 7}, {ColourFamily::ycbcr, 8, 1, 1}}, 30));
  }
}

Viewing of_many_strips() {
  return viewing_of({{150, 300}, {ColourFamily::ycbcr, 8, 1, 1}}, 30);
}

TEST(JndBackends, CpuResultsDoNotDependOnThreadsOrTheRun) {
  expect_repeatable(cpu_jnd, of_many_strips());
}

TEST(JndBackends, GlResultsDoNotDependOnThreadsOrTheRun) {
  SKIP_WITHOUT_GL();
  expect_repeatable(gl_jnd, of_many_strips());
}

}  // namespace
}  // namespace vdmcheck::test
