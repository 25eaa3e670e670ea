#include "cli/cli.h"

namespace vdmcheck::test {
namespace {

using Documents = Cli;

TEST_F(Documents, OnlyARunThatStopsDiscardsEarlierOnes) {
  dir_.write("t.csv", "reference,test\nref.y4m,good.y4m\nref.y4m,bad.y4m\n");
  dir_.write("q.toml",
             "[[case]]\nname = 'a'\nreference = 'ref.y4m'\ntest = 'good.y4m'\nlimit.psnr_y.min = 20\n");
  ASSERT_EQ(run("vdmcheck run q.toml --json results.json").status, 0);
  for (const auto& [command, input] : {std::pair<std::string, std::string>{"compare ref.y4m ", "good.y4m"},
                                       {"motion --csv r.csv ", "ref.y4m"},
                                       {"rank ", "t.csv"},
                                       {"report --junit r.xml ", "results.json"},
                                       {"run ", "q.toml"}}) {
    const std::string start = "vdmcheck " + command + "--json r.json --html r.html ";
    ASSERT_EQ(run(start + input + " && test -s r.json && test -s r.html").status, 0) << command;
    const std::string before = run("cat r.json r.html").out;
    expect_error(start + "missing", "missing");
    EXPECT_EQ(run("cat r.json r.html").out, command == "run " ? "" : before) << command;
  }
}

TEST_F(Documents, AFileOfAnotherKindStaysWhenACommandStops) {
  dir_.write("mine.json", "{\"crf\": 27}");
  expect_error("vdmcheck run missing.toml --json mine.json", "missing.toml");
  EXPECT_EQ(slurp(dir_ / "mine.json"), "{\"crf\": 27}");
}

TEST_F(Documents, NoneOverwritesAnInputOfACase) {
  dir_.write("q.toml",
             "[[case]]\nname = 'a'\nreference = 'ref.y4m'\ntest = '{clip}.y4m'\nlimit.psnr_y.min = 20\n");
  const std::string before = run("cat *.y4m").out;
  expect_error("vdmcheck run q.toml --json ref.y4m", "--json would overwrite the input ref.y4m");
  expect_error("mkdir sub && cd sub && vdmcheck run ../q.toml --var clip=good --html ../good.y4m",
               "--html would overwrite");
  EXPECT_EQ(run("cat *.y4m").out, before);
}

TEST_F(Documents, NoneOverwritesAFrameOfASequence) {
  ffmpeg(dir_.path(), "-i ref.y4m f%d.png");
  expect_error("vdmcheck motion f%d.png --json f2.png", "would overwrite");
}

TEST_F(Documents, ResultsInAFolderThatIsReadAreNotDiscarded) {
  dir_.write("q.toml",
             "[[case]]\nname = 'a'\nreference = 'ref.y4m'\ntest = 'good.y4m'\nlimit.psnr_y.min = 20\n");
  expect_error("vdmcheck run q.toml --json night/1.json && vdmcheck report night/ --json night/1.json",
               "would overwrite");
  EXPECT_TRUE(exists("night/1.json"));
}

}  // namespace
}  // namespace vdmcheck::test
