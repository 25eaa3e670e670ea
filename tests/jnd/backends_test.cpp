#include <gtest/gtest.h>

#include "jnd/versions.h"
#include "vision/agreement.h"
#include "vision/pictures.h"

namespace vdmcheck::test {
namespace {

using JndBackends = EachJnd;
FOR_EACH_JND(JndBackends);

TEST_P(JndBackends, CpuAgreesWithTheReferenceOnEverySimdTarget) {
  on_each_simd_target([] { expect_faithful(GetParam().plain, GetParam().cpu); });
}

TEST_P(JndBackends, GlAgreesWithTheReference) {
  SKIP_WITHOUT_GL();
  expect_faithful(GetParam().plain, GetParam().gl);
}

TEST_P(JndBackends, CpuAgreesAtEverySmallWidth) {
  for (int width = 1; width <= 70; ++width) {
    expect_agreement(GetParam().plain, GetParam().cpu,
                     viewing_of({{width, 1 + width % 7}, {ColourFamily::ycbcr, 8, 1, 1}}, 30));
  }
}

Viewing of_many_strips() {
  return viewing_of({{150, 300}, {ColourFamily::ycbcr, 8, 1, 1}}, 30);
}

TEST_P(JndBackends, CpuResultsDoNotDependOnThreadsOrTheRun) {
  expect_repeatable(GetParam().cpu, of_many_strips());
}

TEST_P(JndBackends, GlResultsDoNotDependOnThreadsOrTheRun) {
  SKIP_WITHOUT_GL();
  expect_repeatable(GetParam().gl, of_many_strips());
}

}  // namespace
}  // namespace vdmcheck::test
