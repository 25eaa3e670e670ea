#include "base/workers.h"

#include <gmock/gmock.h>

#include <latch>
#include <utility>

#include "base/error_message.h"

namespace vdmcheck::test {
namespace {

TEST(Workers, DoEachPieceOnce) {
  for (const size_t count : {0, 1, 100}) {
    for (const int workers : {1, 7}) {
      std::vector<int> calls(count);
      for_each_index(count, workers, [&calls](size_t i) { ++calls[i]; });
      EXPECT_THAT(calls, testing::Each(1));
    }
  }
}

TEST(Workers, RunSideBySideWithTheWatcher) {
  std::latch all_running(4);
  bool has_watched = false;
  for_each_index(
      3, 3, [&all_running](size_t) { all_running.arrive_and_wait(); },
      [&] {
        if (!std::exchange(has_watched, true)) all_running.count_down();
      });
  EXPECT_TRUE(has_watched);
}

TEST(Workers, BeginNothingAfterAFaultAndPassItOn) {
  size_t begun = 0;
  const auto work = [&begun](size_t i) {
    ++begun;
    if (i == 2) throw Error("the third");
  };
  EXPECT_EQ(error_message([&] { for_each_index(10, 1, work, [] {}); }), "the third");
  EXPECT_EQ(begun, 3);
  const auto watch = [] { throw Error("the watcher"); };
  EXPECT_EQ(error_message([&] {
              for_each_index(
                  10, 2, [](size_t) {}, watch);
            }),
            "the watcher");
}

}  // namespace
}  // namespace vdmcheck::test
