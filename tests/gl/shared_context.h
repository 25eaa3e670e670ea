#pragma once

#include <gtest/gtest.h>

#include <string>

#include "base/environment.h"
#include "gl/context.h"

#define SKIP_WITHOUT_GL() \
  if (!::vdmcheck::gl::is_built()) GTEST_SKIP() << "this build has no GL"

namespace vdmcheck::test {

// One context for the tests of a process. With no driver it throws, and so fails the test: the set-up script
// installs a software renderer.
inline gl::Context& shared_context() {
  // Never destroyed, as a driver may have shut down by the time that statics are.
  static gl::Context& context = *new gl::Context(environment("VDMCHECK_DEVICE").value_or(""));
  return context;
}

// For tests that all need GL.
class GlTest : public testing::Test {
 protected:
  void SetUp() override { SKIP_WITHOUT_GL(); }
};

// For a TEST_P that is run once on each backend: INSTANTIATE_ON_EACH_BACKEND(its suite).
class BackendTest : public testing::TestWithParam<std::string> {
 protected:
  static bool uses_gl() { return GetParam() == "gl"; }
  void SetUp() override {
    if (!uses_gl()) return;
    SKIP_WITHOUT_GL();
  }
};

}  // namespace vdmcheck::test

#define INSTANTIATE_ON_EACH_BACKEND(suite) \
  INSTANTIATE_TEST_SUITE_P(, suite, testing::Values("cpu", "gl"), [](const auto& run) { return run.param; })
