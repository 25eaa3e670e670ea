#include "gl/sort.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "base/error.h"
#include "gl/shared_context.h"

namespace vdmcheck::gl {
namespace {

using Sort = test::GlTest;

void expect_stable_sort(int count, uint32_t highest_key) {
  std::mt19937 random(count);
  std::uniform_int_distribution<uint32_t> key(0, highest_key);
  std::vector<SortItem> items(count);
  for (uint32_t i = 0; i < items.size(); ++i) items[i] = {i % 7 == 3 ? highest_key : key(random), i};
  items.push_back({0, 0});  // past the count, so it must stay where it is

  Buffer buffer(test::shared_context(), items.size() * sizeof(SortItem));
  buffer.write(items);
  sort(test::shared_context(), buffer, count);
  std::stable_sort(items.begin(), items.end() - 1, [](SortItem a, SortItem b) { return a.key < b.key; });
  EXPECT_TRUE(buffer.read<SortItem>() == items) << count << " items with keys up to " << highest_key;
}

TEST_F(Sort, EqualsStableSortAtEverySmallLength) {
  for (int count = 0; count <= 130; ++count) expect_stable_sort(count, 9);
}

TEST_F(Sort, EqualsStableSortAcrossBlocks) {
  for (const int count : {2047, 2048, 2049, 4096, 5000, 12289, 70001}) {
    expect_stable_sort(count, 50);
    expect_stable_sort(count, UINT32_MAX);
  }
}

TEST_F(Sort, RefusesMoreItemsThanTheBufferHolds) {
  Buffer buffer(test::shared_context(), 2 * sizeof(SortItem));
  EXPECT_THROW(sort(test::shared_context(), buffer, 3), Error);
}

}  // namespace
}  // namespace vdmcheck::gl
