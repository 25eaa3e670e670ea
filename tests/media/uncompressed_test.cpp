#include <sys/stat.h>

#include <thread>

#include "media/reading.h"

namespace vdmcheck::test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

using Y4m = ClipTest;
using Raw = ClipTest;
using Opening = ClipTest;

TEST(Parse, SizesAndRates) {
  EXPECT_EQ(parse_size("1920x1080"), (Size{1920, 1080}));
  for (const char* bad : {"", "1920", "0x4", "-2x4", "4x4x4", "4x4 ", "99999999999x1", "60000x60000"}) {
    EXPECT_THROW(parse_size(bad), Error) << bad;
  }
  EXPECT_EQ(parse_rate("29.97"), 29.97);
  EXPECT_EQ(parse_rate("30000/1001"), 30000.0 / 1001);
  for (const char* bad : {"", "0", "-25", "nan", "inf", "1/0", "0/0", "25fps"})
    EXPECT_THROW(parse_rate(bad), Error) << bad;
}

TEST_F(Y4m, HoldsTheSamplesOfRawVideo) {
  for (const char* format : {"yuv420p", "yuv411p", "yuv422p10le", "yuv444p16le", "gray", "gray12le"}) {
    const auto y4m = make("a.y4m", fmt::format("-pix_fmt {0} -s 34x19", format));
    const auto raw = convert("a.y4m", "a.yuv", "-f rawvideo");
    EXPECT_TRUE(samples_of({y4m}) == slurp(raw)) << format;
    EXPECT_TRUE(samples_of({raw, {Size{34, 19}, format}}) == slurp(raw)) << format;
  }
}

TEST_F(Y4m, ReadsItsTags) {
  const std::string header =
      "YUV4MPEG2 W1 H1 F30000:1001 It C420paldv X" + std::string(500, 'x') + " XCOLORRANGE=FULL\n";
  const auto path = dir.write("a", header + "FRAME Itp?\nabc");
  const Description found = open_clip({path}).description();
  EXPECT_EQ(found.frames_per_second, 30000.0 / 1001);
  EXPECT_EQ(found.tags.range, Range::full);
  EXPECT_EQ(found.tags.siting, ChromaSiting::top_left);
  EXPECT_EQ(found.scan, Scan::top_first);
  EXPECT_EQ(samples_of({path}), "abc");

  const Description bare = open_clip({dir.write("b", "YUV4MPEG2 W1 H1 F0:0\nFRAME\nabc")}).description();
  EXPECT_EQ(to_string(bare.format), "yuv420p");
  EXPECT_FALSE(bare.frames_per_second || bare.tags.range || bare.tags.siting);
}

TEST_F(Y4m, NamesEachFault) {
  const std::pair<std::string, const char*> faults[] = {
      {"W1 H1\n", "no frames"},
      {"W1 H1", "truncated"},
      {"W1 H1\nFRAME\nabcFRA", "frame 1: truncated"},
      {"W1 H1\nFRAME\nab", "truncated after 2 of the frame's 3 bytes"},
      {"W1 H1\nFRAME\nabcdFRAME\nabcd", "no FRAME marker"},
      {"W1\nFRAME\nabc", "no pixels"},
      {"Wide H1\n", "'Wide'"},
      {"W60000 H60000\nFRAME\n", "too large"},
      {"W1 H1 C444alpha\nFRAME\nabcd", "C444alpha"},
      {"W1 H1 Cmono10\nFRAME\n\0\4"s, "1024 does not fit the 10 bits"},
      {"W3 H1 C422p10\nFRAME\n" + std::string(12, '\0'), "short chroma rows"},
  };
  for (const auto& [text, cause] : faults) {
    EXPECT_THAT(refusal_of({dir.write("bad.y4m", "YUV4MPEG2 " + text)}),
                AllOf(HasSubstr("bad.y4m: "), HasSubstr(cause)));
  }
}

TEST_F(Raw, UnpacksOtherLayouts) {
  struct Layout {
    const char* packed;
    const char* planar;
  };
  for (const auto [packed, planar] : {Layout{"nv12", "yuv420p"},
                                      {"uyvy422", "yuv422p"},
                                      {"p010le", "yuv420p10le"},
                                      {"yuv444p12be", "yuv444p12le"}}) {
    const auto y4m = make("a.y4m", fmt::format("-pix_fmt {}", planar));
    const auto raw = convert("a.y4m", "a.yuv", fmt::format("-pix_fmt {}", packed));
    EXPECT_TRUE(samples_of({raw, {Size{48, 32}, packed}}) == samples_of({y4m})) << packed;
  }
  EXPECT_EQ(samples_of({dir.write("a.rgb", "bgrBGR"), {Size{2, 1}, "bgr24"}}), "rRgGbB");
  EXPECT_EQ(samples_of({dir.write("a.rgb", "gbr"), {Size{1, 1}, "gbrp"}}), "rgb");
}

TEST_F(Raw, RefusesWhatItWouldHaveToGuess) {
  const auto raw = make("a.yuv", "-pix_fmt yuv420p10le");
  EXPECT_THAT(refusal_of({raw}), HasSubstr("declare its size"));
  EXPECT_THAT(refusal_of({raw, {Size{48, 32}}}), HasSubstr("deeper than 8 bits"));
  EXPECT_THAT(refusal_of({raw, {Size{50, 32}, "yuv420p10le"}}), HasSubstr("not a whole number"));
  EXPECT_THAT(refusal_of({raw, {Size{48, 32}, "yuv421p"}}), HasSubstr("unknown pixel format 'yuv421p'"));
  EXPECT_THAT(refusal_of({raw, {Size{48, 32}, "monob"}}), HasSubstr("monob is not supported"));
}

TEST_F(Raw, TakesItsPartnersDescription) {
  const auto y4m = make("a.y4m", "-pix_fmt yuv422p10le");
  const ClipPair pair = open_pair({convert("a.y4m", "a.yuv")}, {y4m});
  EXPECT_EQ(to_string(pair.reference.description().format), "yuv422p10");
  EXPECT_EQ(pair.reference.description().size, (Size{48, 32}));
}

TEST_F(Raw, MayStartLikeAContainer) {
  const std::string flat(48 * 32 * 3, 'G');
  EXPECT_TRUE(samples_of({dir.write("flat.yuv", flat), {Size{48, 32}, "yuv444p"}}) == flat);
}

TEST_F(Opening, NamesTheFileAndTheCause) {
  EXPECT_THAT(refusal_of({dir / "absent"}), HasSubstr("absent: cannot open: No such file"));
  EXPECT_THAT(refusal_of({dir.path()}), HasSubstr("Is a directory"));
  EXPECT_THAT(refusal_of({dir.write("a.mp4", "")}), HasSubstr("a.mp4: it is empty"));
  EXPECT_THAT(refusal_of({dir.write("a.mp4", "some words")}), HasSubstr("not recognised"));
  EXPECT_THAT(refusal_of({dir.write("a", "YUV4MPEG2 W1 H1\nFRAME\nabc"), {Size{2, 2}}}),
              HasSubstr("declared as 2x2"));
  EXPECT_THAT(error_of([] { open_pair({"-"}, {"-"}); }), HasSubstr("only one"));
}

TEST_F(Opening, APipeGivesWhatItsFileDoes) {
  const auto fifo = dir / "fifo";
  ASSERT_EQ(mkfifo(fifo.c_str(), 0600), 0);
  for (const auto& file :
       {make("a.y4m", "-pix_fmt yuv420p"), convert("a.y4m", "a.yuv"), convert("a.y4m", "a.mkv"),
        convert("a.y4m", "a.264"), make("a.png", "", 1), make("a.jpg", "", 1)}) {
    const Declared declared{Size{48, 32}};
    const std::jthread writer(
        [&] { shell(dir.path(), fmt::format("cat {} >fifo", file.filename().string())); });
    EXPECT_TRUE(samples_of({fifo, declared}) == samples_of({file, declared})) << file;
  }
}

}  // namespace
}  // namespace vdmcheck::test
