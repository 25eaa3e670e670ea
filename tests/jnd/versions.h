#pragma once

#include <gtest/gtest.h>

#include "gl/shared_context.h"
#include "jnd/jnd.h"
#include "jnd/reference.h"
#include "jnd2/jnd2.h"
#include "jnd3/parameters.h"

namespace vdmcheck::test {

struct JndVersion {
  using Make = std::unique_ptr<VisionModel> (*)(const Viewing&);

  const char* name;
  Make plain;
  Make cpu;
  Make gl;
};

inline void PrintTo(const JndVersion& version, std::ostream* out) {  // NOLINT(readability-identifier-naming)
  *out << version.name;
}

constexpr JndVersion kJnd{
    "jnd", reference::make_jnd_model, [](const Viewing& viewing) { return jnd::make_cpu_model(viewing); },
    [](const Viewing& viewing) { return jnd::make_gl_model(shared_context(), viewing); }};

template <const jnd2::Parameters& (*kCalibrated)()>
constexpr JndVersion with_constants(const char* name) {
  return {
      name, [](const Viewing& viewing) { return reference::make_jnd2_model(viewing, kCalibrated()); },
      [](const Viewing& viewing) { return jnd2::make_cpu_model(viewing, kCalibrated()); },
      [](const Viewing& viewing) { return jnd2::make_gl_model(shared_context(), viewing, kCalibrated()); }};
}
constexpr JndVersion kJnd2 = with_constants<jnd2::calibrated>("jnd2");
constexpr JndVersion kJnd3 = with_constants<jnd3::calibrated>("jnd3");

using EachJnd = testing::TestWithParam<JndVersion>;

#define FOR_EACH_JND(suite)                                                  \
  INSTANTIATE_TEST_SUITE_P(Each, suite, testing::Values(kJnd, kJnd2, kJnd3), \
                           testing::PrintToStringParamName())

}  // namespace vdmcheck::test
