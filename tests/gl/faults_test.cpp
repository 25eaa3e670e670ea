// What becomes of a measurement when the GPU fails.

#include <gmock/gmock.h>

#include "base/error_message.h"
#include "gl/idle_driver.h"
#include "measure/device.h"

namespace vdmcheck::test {
namespace {

using testing::HasSubstr;

constexpr Signal kSmallVideo{{40, 24}, {ColourFamily::ycbcr, 8, 1, 1}};

void expect_matcher_on_the_cpu(IdleContext& gpu, const std::string& cause) {
  Device device(gpu.open());
  std::unique_ptr<motion::Matcher> matcher;
  const auto make = [&] { matcher = device.make_matcher({}); };
  EXPECT_THAT(error_message([&] { device.set_up(kSmallVideo.size, BackendChoice::gl, make); }),
              HasSubstr(cause));
  EXPECT_THAT(device.set_up(kSmallVideo.size, BackendChoice::automatic, make).value_or(""), HasSubstr(cause));
  EXPECT_EQ(device.backend(), Backend::cpu);
  const Frame frame(kSmallVideo.size, kSmallVideo.format);
  matcher->push(frame);
  EXPECT_TRUE(matcher->push(frame));
}

TEST(GpuFault, AMatcherWithNoMemoryGoesToTheCpuOnlyUnderAuto) {
  IdleContext gpu;
  gpu.driver.texels_left = kSmallVideo.size.area();
  expect_matcher_on_the_cpu(gpu, "out of memory");
}

TEST(GpuFault, ABufferPastTheLimitGoesToTheCpuOnlyUnderAuto) {
  IdleContext gpu;
  gpu.driver.info.max_buffer_bytes = 100;
  expect_matcher_on_the_cpu(gpu, "more than its 100");
}

TEST(GpuFault, ASearchThatNeverRanIsNoPerfectMatch) {
  Device device(IdleContext().open());
  const auto matcher = device.make_matcher({});
  const Frame frame(kSmallVideo.size, kSmallVideo.format);
  matcher->push(frame);
  matcher->push(frame);
  EXPECT_THAT(error_message([&] { matcher->drain(); }), HasSubstr("idle matched 0 of the 15 blocks"));
}

TEST(GpuFault, AModelThatNeverRanIsNoPerfectScore) {
  Device device(IdleContext().open());
  const Frame frame(kSmallVideo.size, kSmallVideo.format);
  for (const Model kind : {Model::jnd, Model::vdm}) {
    const auto model = device.make_model(kind, {kSmallVideo, kSmallVideo, named_displays().front()});
    model->push(frame, frame);
    EXPECT_THAT(error_message([&] { model->read_summaries(); }), HasSubstr("idle measured 0 of"));
  }
}

}  // namespace
}  // namespace vdmcheck::test
