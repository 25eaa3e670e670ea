#include "results/out_folder.h"

#include <gmock/gmock.h>

#include <set>

namespace vdmcheck::test {
namespace {

TEST(CaseFolders, AreDistinctSingleComponents) {
  const std::string long_name(400, 'x');
  const std::vector<std::string> names = {".",   "..",  "../x",    "/x",           "a/b",
                                          "a_b", "a b", long_name, long_name + "y"};
  std::set<std::string> folders;
  for (const std::string& name : names) {
    const std::string folder = case_folder_name(name);
    EXPECT_THAT(folder, testing::MatchesRegex("[^./][^/]{0,200}"));
    folders.insert(folder);
  }
  EXPECT_EQ(folders.size(), names.size());
  EXPECT_EQ(case_folder_name("harbour-crf=27"), "harbour-crf=27");
}

}  // namespace
}  // namespace vdmcheck::test
