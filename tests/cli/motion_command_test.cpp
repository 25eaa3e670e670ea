#include <string>

#include "base/csv.h"
#include "cli/cli.h"
#include "pair/open.h"

namespace vdmcheck::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// A filter that turns the first frame, a little more each time.
const std::string kTurning = "'trim=end_frame=1,loop=5:1,rotate=n*0.08,crop=96:64'";

// pan.y4m is six frames of a texture, of which each lies 6 pixels right and 2 down in the one before.
class MotionCommand : public Cli {
 protected:
  MotionCommand() {
    constexpr int kWidth = 128;
    constexpr int kHeight = 96;
    const auto noise = [](uint32_t x, uint32_t y) {
      return ((x * 7919 + y * 104729 + x * y) * 2654435761U) >> 26;
    };
    std::string clip = "YUV4MPEG2 W128 H96 F25:1 Ip C420mpeg2\n";
    for (int frame = 0; frame < 6; ++frame) {
      clip += "FRAME\n";
      for (int i = 0; i < kWidth * kHeight; ++i) {
        const int x = i % kWidth + 6 * frame;
        const int y = i / kWidth + 2 * frame;
        clip += static_cast<char>(30 + noise(x / 3, y / 3) + 2 * noise(x / 11, y / 11));
      }
      clip.append(kWidth * kHeight / 2, '\x80');
    }
    dir_.write("pan.y4m", clip);
  }

  void encode(const std::string& arguments) const {
    ffmpeg(dir_.path(), "-i pan.y4m -threads 1 " + arguments);
  }

  std::string json_of(const std::string& arguments) const {
    const ShellResult result = run("vdmcheck " + arguments + " --json -");
    EXPECT_EQ(result.status, 0) << result.err;
    return result.out;
  }

  double search_metric(const std::string& file, const std::string& name) const {
    return std::stod(json_at(json_of("compare pan.y4m " + file + " --metrics encoder_vectors"),
                             "/metrics/motion_search_" + name));
  }

  Frame picture(const std::string& name) const {
    Frame frame;
    open_clip({dir_ / name}).read(frame);
    return frame;
  }
};
using EncoderVectors = MotionCommand;

TEST_F(MotionCommand, JsonAndCsvHoldThePan) {
  const std::string json = json_of("motion pan.y4m --vectors --csv v.csv");
  EXPECT_EQ(json_at(json, "/schema"), "1");
  EXPECT_EQ(json_at(json, "/frames/4/vectors/17"), "[6,2]");
  EXPECT_ANY_THROW(json_at(json, "/frames/5"));
  EXPECT_GT(std::stod(json_at(json, "/frames/0/psnr_after")),
            std::stod(json_at(json, "/frames/0/psnr_before")) + 6);

  const std::vector<CsvRow> rows = read_csv(dir_ / "v.csv").rows();
  ASSERT_EQ(rows.size(), 5 * 16 * 12);
  EXPECT_EQ(rows[17].text("x") + rows[17].text("y") + rows[17].text("dx") + rows[17].text("dy"), "8862");
  double sad = 0;
  for (const CsvRow& row : rows) sad += row.number("sad_after");
  EXPECT_EQ(sad, std::stod(json_at(json, "/total/sad_after")));
  EXPECT_THAT(json_of("motion pan.y4m"), Not(HasSubstr("vectors")));
}

TEST_F(MotionCommand, ReadsRawInputAndTakesSettings) {
  dir_.write("still.yuv", std::string(20 * 10, 'a') + std::string(20 * 10, 'a') + std::string(20 * 10, 'c'));
  const std::string arguments =
      "motion still.yuv --size 20x10 --pix-fmt gray --block 16 --range 2 --threads 1";
  const std::string json = json_of(arguments + " --vectors");
  EXPECT_EQ(json_at(json, "/frames/0/psnr_after"), "null");
  EXPECT_EQ(json_at(json, "/frames/1/sad_after"), "400");
  EXPECT_EQ(json_at(json, "/frames/1/vectors"), "[[0,0],[0,0]]");
  EXPECT_THAT(run("vdmcheck " + arguments).out, AllOf(HasSubstr("SAD before"), HasSubstr("42.110")));
}

TEST_F(MotionCommand, MapsShowThePrediction) {
  encode("-c:v libx264 -qp 0 -refs 1 -bf 0 lossless.264");
  json_of("motion lossless.264 --encoder-vectors --maps m");
  EXPECT_EQ(picture("m/predicted-000001.png").sample(0, 20, 20), picture("pan.y4m").sample(0, 26, 22));
  EXPECT_EQ(picture("m/difference-after-000005.png").sample(0, 20, 20), 128);
  EXPECT_NE(slurp(dir_ / "m/difference-after-000005.png"), slurp(dir_ / "m/difference-before-000005.png"));
  // Halfway along the arrow of the block at (8, 8), at four times the size.
  EXPECT_EQ(picture("m/vectors-000001.png").sample(0, 4 * 15, 4 * 13), 255);
  EXPECT_TRUE(exists("m/encoder-vectors-000005.png"));
}

TEST_F(MotionCommand, RefusesWhatItCannotMeasure) {
  encode("-frames:v 1 one.y4m");
  expect_error("vdmcheck motion one.y4m", "one.y4m: it has one frame");
  expect_error("head -c 50000 pan.y4m | vdmcheck motion -", "frame 2");
  expect_error("vdmcheck motion pan.y4m --csv pan.y4m", "would overwrite");
  expect_error("vdmcheck motion pan.y4m --csv - --json -", "would both write to -");
  expect_error("vdmcheck motion pan.y4m --vectors", "needs --json");
}

TEST_F(EncoderVectors, ACrippledSearchFailsTheGate) {
  // Even a crippled search follows a pan, by copying its neighbours.
  encode("-vf " + kTurning + " turn.y4m");
  const std::string x264 =
      "-i turn.y4m -threads 1 -c:v libx264 -qp 24 -x264-params ref=1:bframes=0:scenecut=0";
  ffmpeg(dir_.path(), x264 + ":me=umh good.264");
  ffmpeg(dir_.path(), x264 + ":me=dia:merange=4:subme=0:partitions=none weak.264");
  const std::string gate = " --metrics psnr --max motion_search_ratio=1.1";
  const ShellResult good = run("vdmcheck compare turn.y4m good.264" + gate);
  EXPECT_EQ(good.status, 0) << good.out << good.err;
  const ShellResult weak = run("vdmcheck compare turn.y4m weak.264" + gate);
  EXPECT_EQ(weak.status, 1) << weak.out << weak.err;

  dir_.write("q.toml",
             "[[case]]\nname = 'weak'\nreference = 'turn.y4m'\ntest = 'weak.264'\nlimit = { "
             "motion_search_ratio = { max = 1.1 } }\n");
  EXPECT_EQ(run("vdmcheck run q.toml").status, 1);
}

TEST_F(EncoderVectors, InterpolationIsTheDecoders) {
  // A P frame so coarse that it has no residual is its own prediction.
  encode("-vf " + kTurning +
         ",gblur=sigma=3 -frames:v 2 -c:v libx264 -x264-params "
         "qp=40:ipratio=10:no-deblock=1:ref=1:bframes=0:weightp=0:scenecut=0:nr=100000 a.264");
  const std::string json = json_of("motion a.264 --encoder-vectors");
  EXPECT_EQ(json_at(json, "/total/encoder/sad"), "0");
  EXPECT_GT(std::stod(json_at(json, "/total/encoder/search_sad")), 1000);
}

TEST_F(EncoderVectors, GivingUpDoesNotLookGood) {
  for (const std::string codec : {"mpeg2video", "mpeg4"}) {
    encode("-q:v 3 -sc_threshold 1000000000 -c:v " + codec + " -dia_size 4 -y good.mkv");
    encode("-q:v 3 -sc_threshold 1000000000 -c:v " + codec + " -motion_est zero -y none.mkv");
    EXPECT_GT(search_metric("none.mkv", "ratio"), 2 * search_metric("good.mkv", "ratio")) << codec;
  }
}

TEST_F(EncoderVectors, OnlyCertainFramesAreScored) {
  const auto scored = [&](const std::string& arguments, const std::string& file) {
    encode(arguments + " -y " + file);
    return search_metric(file, "frames");
  };
  const std::string x264 = "-c:v libx264 -x264-params scenecut=0:";
  EXPECT_EQ(scored(x264 + "ref=1:bframes=0", "a.264"), 5);
  EXPECT_EQ(scored(x264 + "ref=1:bframes=0", "a.mp4"), 5);
  EXPECT_EQ(scored(x264 + "ref=3:bframes=0", "a.mp4"), 1);
  EXPECT_EQ(scored(x264 + "ref=3:bframes=0:keyint=3", "a.264"), 2);
  EXPECT_EQ(scored("-c:v mpeg4 -sc_threshold 1000000000", "a.mkv"), 5);
  EXPECT_EQ(scored("-c:v mpeg2video -sc_threshold 1000000000", "a.mkv"), 4);  // the last has no export
}

TEST_F(EncoderVectors, NothingToScoreIsAnError) {
  for (const std::string arguments :
       {"-c:v libx264 -g 1", "-c:v libx264 -x264-params bframes=4:b-adapt=0:scenecut=0",
        "-c:v libx264 -x264-params ref=1:bframes=0:interlaced=1",
        "-c:v mpeg2video -bf 4 -sc_threshold 1000000000",
        "-c:v libx264 -x264-params ref=1:bframes=0:crop-rect=0,16,0,0"}) {
    encode(arguments + " -y a.mkv");
    expect_error("vdmcheck motion a.mkv --encoder-vectors", "--ref 1 --bframes 0");
  }
  encode("-c:v libx264 -g 1 intra.264");
  expect_error("vdmcheck compare pan.y4m intra.264 --max motion_search_ratio=9", "no frame is certainly");
}

TEST_F(EncoderVectors, AnotherCodecIsAnErrorOnlyWhenAsked) {
  encode("-c:v ffv1 a.mkv");
  expect_error("vdmcheck motion a.mkv --encoder-vectors", "H.264, and this is ffv1");
  expect_error("vdmcheck compare pan.y4m pan.y4m --metrics encoder_vectors", "this is uncompressed");
  EXPECT_THAT(json_of("compare pan.y4m a.mkv"), Not(HasSubstr("motion_search")));
}

}  // namespace
}  // namespace vdmcheck::test
