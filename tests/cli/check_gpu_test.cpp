#include <cmath>

#include "cli/cli.h"
#include "device/gpu_check.h"
#include "gl/shared_context.h"
#include "report/json/documents.h"

namespace vdmcheck::test {
namespace {

using CheckGpu = Cli;

TEST_F(CheckGpu, AgreesAndCountsWhatAFrameCosts) {
  SKIP_WITHOUT_GL();
  const ShellResult result = run("vdmcheck check-gpu --size 48x32 --frames 2 --json -");
  ASSERT_EQ(result.status, 0) << result.err;
  const auto figure = [&](const std::string& path) {
    return std::stod(json_at(result.out, "/analyses/" + path));
  };
  for (const std::string model : {"jnd", "jnd2", "jnd3", "vdm"}) {
    EXPECT_EQ(figure(model + "/uploaded_bytes"), 2 * 48 * 32 * 3 / 2);
    EXPECT_EQ(figure(model + "/read_bytes"), 72 + 8 * 6 * 4);  // the summary, and a float for each place
    EXPECT_EQ(figure(model + "/waits"), 0);
  }
  EXPECT_EQ(figure("motion/passes"), 1);
  EXPECT_EQ(figure("motion/waits"), 0);
  EXPECT_EQ(figure("motion/texture_bytes"), 2 * 48 * 32);  // so the models' textures were given back
  EXPECT_EQ(json_at(result.out, "/software") == "true",
            result.err.find("software renderer") != std::string::npos);
}

TEST_F(CheckGpu, ABuildWithoutGlSaysSoAndMeasuresOnTheCpu) {
  if (gl::is_built()) GTEST_SKIP() << "this build has GL";
  for (const char* command : {"vdmcheck check-gpu", "vdmcheck compare ref.y4m good.y4m --backend gl",
                              "vdmcheck motion ref.y4m --backend gl"})
    expect_error(command, "this build has no GL");
  EXPECT_THAT(run("vdmcheck info").out, testing::HasSubstr("this build has no GL"));
  EXPECT_EQ(json_at(run("vdmcheck compare ref.y4m good.y4m --backend auto --json -").out, "/backend"),
            "\"cpu\"");
}

TEST_F(CheckGpu, BadOptionsAreErrors) {
  expect_error("vdmcheck check-gpu --frames 0", "--frames");
  expect_error("vdmcheck check-gpu --size 0x0", "--size");
}

TEST(GpuAgreement, AStrayFigureANanOrOneVectorFails) {
  const auto status = [](double difference, double tolerance) {
    const GpuCheck check{.trials = {{.name = "jnd", .difference = difference, .tolerance = tolerance}}};
    return json_at(gpu_check_json(check), "/status");
  };
  const auto difference = [](double pqr) {
    return summary_difference(std::array{FrameSummary{.pqr = pqr}}, std::array{FrameSummary{.pqr = 2}});
  };
  EXPECT_EQ(status(difference(2.001), 0.001), "\"pass\"");
  EXPECT_EQ(status(difference(1.997), 0.001), "\"fail\"");
  EXPECT_EQ(status(difference(NAN), 0.001), "\"fail\"");
  EXPECT_EQ(status(summary_difference({}, {}), 0.001), "\"fail\"");

  const std::array tiled{FrameSummary{.worst_tiles = {{{0, 0, 3}}}, .places = {3}}};
  for (const FrameSummary& stray :
       {FrameSummary{.worst_tiles = tiled[0].worst_tiles}, FrameSummary{.places = {3}}})
    EXPECT_EQ(status(summary_difference(std::array{stray}, tiled), 0.001), "\"fail\"");

  const std::vector<motion::Match> still(100);
  std::vector<motion::Match> moved = still;
  moved.back().vector.dx = 1;
  EXPECT_EQ(status(match_difference(moved, still), 0), "\"fail\"");
}

}  // namespace
}  // namespace vdmcheck::test
