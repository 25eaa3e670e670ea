#include "device/trust.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "device/choice.h"
#include "support/files.h"

namespace vdmcheck::test {
namespace {

using testing::HasSubstr;

class Trust : public testing::Test {
 protected:
  std::string doubt(const gl::DeviceInfo& device, double difference) {
    const auto check = [&] {
      ++checks_;
      if (difference < 0) throw Error("it was reset");
      return GpuCheck{.trials = {{.difference = difference, .tolerance = 0.001}}};
    };
    return why_not_trusted(device, folder_, check).value_or("");
  }

  TempDir dir_;
  std::optional<std::filesystem::path> folder_ = dir_ / "cache";
  int checks_ = 0;
};

TEST_F(Trust, EitherAnswerIsKeptForThatDeviceAndDriver) {
  EXPECT_EQ(doubt({.renderer = "A", .driver = "1"}, 0), "");
  EXPECT_EQ(doubt({.renderer = "A", .driver = "1"}, 1), "");
  EXPECT_EQ(checks_, 1);
  EXPECT_THAT(doubt({.renderer = "A", .driver = "2"}, 1), HasSubstr("A does not agree"));
  EXPECT_THAT(doubt({.renderer = "A", .driver = "2"}, 0), HasSubstr("A does not agree"));
  EXPECT_THAT(doubt({.renderer = "B", .driver = "1"}, NAN), HasSubstr("B does not agree"));
  EXPECT_EQ(checks_, 3);
}

TEST_F(Trust, AFailedCheckIsNotKept) {
  EXPECT_THAT(doubt({.renderer = "A"}, -1), HasSubstr("A failed its check: it was reset"));
  EXPECT_EQ(doubt({.renderer = "A"}, 0), "");
}

TEST_F(Trust, WithNowhereToKeepItEachUseChecks) {
  dir_.write("cache", "a file");
  EXPECT_EQ(doubt({.renderer = "A"}, 0), "");
  folder_.reset();
  EXPECT_THAT(doubt({.renderer = "A"}, 1), HasSubstr("does not agree"));
  EXPECT_EQ(checks_, 2);
}

TEST(Choice, OnlyAutoKeepsSmallWorkOnTheCpu) {
  const GpuOptions named{.device = "0"};
  EXPECT_FALSE(may_choose_gpu(BackendChoice::automatic, named, 1920 * 1080));
  EXPECT_TRUE(may_choose_gpu(BackendChoice::automatic, named, 1920 * 1080 * 60));
  EXPECT_TRUE(may_choose_gpu(BackendChoice::gl, named, 1));
  EXPECT_FALSE(may_choose_gpu(BackendChoice::cpu, named, 1e12));
}

}  // namespace
}  // namespace vdmcheck::test
