// Many jobs at once. scripts/sanitize runs these, and the store's tests, under ThreadSanitizer too.

#include <thread>

#include "run/fake_encoder.h"

namespace vdmcheck::test {
namespace {

class Builder : public WithFakeEncoder {
 protected:
  static constexpr int kClips = 6;

  Builder() {
    for (int clip = 0; clip < kClips; ++clip)
      folder_.write(fmt::format("clips/{}.y4m", clip), flat_clip(kReferenceCode));
    write_sweep("1, 2, 3");
    setup_.measure.threads = 4;
  }

  void write_sweep(std::string_view errors) const {
    write_suite(fmt::format(
        "[[case]]\nname = 'c'\nreference = 'clips/*.y4m'\nbd_rate = false\nsweep.error = [{}]", errors));
  }

  static void expect_right_figures(const std::vector<CaseResult>& results) {
    ASSERT_EQ(results.size(), 3 * kClips);
    for (size_t i = 0; i < results.size(); ++i) {
      const auto error = static_cast<double>(i % 3 + 1);
      EXPECT_EQ(mse_of(results[i]), error * error) << results[i].name;
    }
  }
};

TEST_F(Builder, EncodesEachJobOnceAndReportsInOrderOnTheCallersThread) {
  std::vector<std::string> reported;
  const auto report = [&reported, caller = std::this_thread::get_id()](const CaseResult& result) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    reported.push_back(result.name);
  };
  const std::vector<CaseResult> results = run({}, Purpose::report, "", {report});
  expect_right_figures(results);
  EXPECT_EQ(encodes_since(), 3 * kClips);
  ASSERT_EQ(reported.size(), results.size());
  for (size_t i = 0; i < results.size(); ++i) EXPECT_EQ(reported[i], results[i].name);
}

TEST_F(Builder, RunsNoMoreCommandsAtOnceThanItsJobs) {
  std::atomic<int> running = 0;
  for (const int jobs : {1, 3}) {
    setup_.most_jobs = jobs;
    while_encoding_ = [&running, jobs] {
      EXPECT_LE(++running, jobs);
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      --running;
    };
    expect_right_figures(run());
  }
}

TEST_F(Builder, OneFailedCommandSpoilsNoOtherJob) {
  write_sweep("'1', 'fail', '4'");
  const std::vector<CaseResult> results = run();
  ASSERT_EQ(results.size(), 3 * kClips);
  for (size_t i = 0; i < results.size(); ++i)
    EXPECT_EQ(results[i].status(), (std::array{Status::pass, Status::error, Status::fail}[i % 3]));
}

TEST_F(Builder, TwoRunsThatShareAFolderTakeTurnsAtEachCase) {
  std::jthread other([this] { expect_right_figures(run({.resumes = true})); });
  expect_right_figures(run({.resumes = true}));
  other.join();
  EXPECT_EQ(encodes_since(), 3 * kClips);
}

TEST_F(Builder, AReferenceThatTheEncoderChangesIsAnError) {
  write_suite("[[case]]\nname = 'c'");
  while_encoding_ = [this] { folder_.write("a.y4m", flat_clip(kReferenceCode + 1)); };
  EXPECT_THAT(run().front().error,
              testing::HasSubstr("a.y4m: the reference changed while the encode command ran"));
}

}  // namespace
}  // namespace vdmcheck::test
