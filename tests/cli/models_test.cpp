#include "cli/cli.h"
#include "media/writers/pfm_writer.h"
#include "pictures/stages.h"

namespace vdmcheck::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using Models = Cli;
using Stages = Cli;

TEST_F(Models, VdmYieldsNoChromaAndSaysWhatItIgnores) {
  const ShellResult result = run("vdmcheck compare ref.y4m bad.y4m --model vdm --ppd 200 --json -");
  EXPECT_EQ(json_at(result.out, "/model/name"), "\"vdm\"");
  EXPECT_GT(std::stod(json_at(result.out, "/metrics/pqr")), 0);
  EXPECT_THAT(result.out, AllOf(HasSubstr("ignores colour"), HasSubstr("each frame alone"),
                                Not(HasSubstr("pqr_chroma")), Not(HasSubstr("calibrated range"))));
  EXPECT_THAT(run("vdmcheck info").out, AllOf(HasSubstr("jnd version"), HasSubstr("vdm version")));
  EXPECT_THAT(run("printf 'reference,test\\nref.y4m,bad.y4m\\nref.y4m,good.y4m\\n' >t.csv; vdmcheck rank "
                  "t.csv --model vdm")
                  .out,
              HasSubstr("vdm version"));
}

TEST_F(Models, RulesAndBaselinesMustFitTheModel) {
  expect_error("vdmcheck compare none none --model vdm --max pqr_chroma=1", "the vdm model does not yield");
  const std::string start = "[[case]]\nname = 'a'\nreference = 'ref.y4m'\ntest = 'good.y4m'\n";
  dir_.write("q.toml", start + "model = 'vdm'\ntolerance.pqr_chroma = 1\n");
  expect_error("vdmcheck list q.toml", "q.toml:1: pqr_chroma has a tolerance, but the vdm model");
  dir_.write("q.toml", start + "model = 'vdm'\n");
  EXPECT_EQ(run("vdmcheck run q.toml --update-baseline && vdmcheck run q.toml --stages s").status, 0);
  EXPECT_TRUE(exists("s/a/6-difference-luma.png"));
  dir_.write("q.toml", start);
  expect_error("vdmcheck run q.toml", "the model was vdm");
}

TEST_F(Stages, TheWorstFrameIsDrawnUnlessOneIsChosen) {
  const std::string vdm = "vdmcheck compare ref.y4m bad.y4m --model vdm --stages ";
  EXPECT_THAT(run(vdm + "worst").out, HasSubstr("frame 1, the worst by PQR"));
  ASSERT_EQ(run(vdm + "one --stages-frame 1 && " + vdm + "two --stages-frame 2").status, 0);
  EXPECT_EQ(run("diff -r worst one").status, 0);
  EXPECT_EQ(run("diff -r worst two").status, 1);
  ASSERT_EQ(run("cat bad.y4m | vdmcheck compare ref.y4m - --stages j --stages-frame 0").status, 0);
  EXPECT_TRUE(exists("j/4-response-horizontal-test-less-reference.png"));
  expect_error(vdm + "s --stages-frame 3", "the last frame of bad.y4m is 2");
  expect_error("vdmcheck compare ref.y4m - --stages s <bad.y4m", "needs --stages-frame");
  expect_error("vdmcheck compare ref.y4m bad.y4m --stages-frame 0", "needs --stages");
}

TEST_F(Stages, BothSidesShareAScale) {
  std::vector<StagePlane> planes;
  for (const int side : {0, 1}) {
    planes.push_back({"response", "u", 0, kSideNames[side], Plane<float>({8, 8})});
    for (int y = 0; y < 8; ++y) std::fill_n(planes.back().plane.row(y), 8, side == 0 ? 25.F : 4.F);
  }
  std::vector<int> reds;
  for (const StagePicture& picture : draw_stages(std::move(planes), ""))
    reds.push_back(picture.frame.row<uint8_t>(0, picture.frame.size().height - 10)[10]);
  // White; the root of 4/25 of it; and the blue of the most negative change.
  EXPECT_THAT(reds, testing::ElementsAre(255, 102, 0));
}

TEST_F(Stages, FloatMapsAreLittleEndianFromTheBottom) {
  Plane<float> plane({1, 2});
  plane.row(0)[0] = 1;
  plane.row(1)[0] = -2;
  write_pfm(dir_ / "p.pfm", plane);
  EXPECT_EQ(slurp(dir_ / "p.pfm"), "Pf\n1 2\n-1.0\n" + std::string("\0\0\0\xc0\0\0\x80\x3f", 8));

  const std::string pair = "vdmcheck compare ref.y4m bad.y4m --pfm ";
  ASSERT_EQ(run(pair + "--maps j && " + pair + "--maps v --model vdm").status, 0);
  EXPECT_EQ(slurp(dir_ / "j/chroma-000002.pfm").size(), slurp(dir_ / "v/jnd-000002.pfm").size());
  EXPECT_TRUE(exists("v/luma-000000.pfm"));
  EXPECT_FALSE(exists("v/chroma-000000.pfm"));
  expect_error(pair, "--pfm needs --maps");
}

}  // namespace
}  // namespace vdmcheck::test
