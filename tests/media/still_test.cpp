#include "media/reading.h"
#include "media/still_fixture.h"
#include "media/writers/png_writer.h"

namespace vdmcheck::test::stills {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

class Still : public TaggingTest {
 protected:
  std::filesystem::path plain(const std::string& name) {
    return exists(dir / name) ? dir / name : make(name, "", 1);
  }
  Input png_with(const std::string& type, const std::string& data) {
    return with_chunks(plain("plain.png"), png_chunk(type, data));
  }
};

TEST_F(Still, PngHoldsWhatFfmpegReads) {
  struct Kind {
    const char* options;
    const char* planar;
  };
  for (const auto [options, planar] : {Kind{"rgb24", "gbrp"},
                                       {"rgba", "gbrp"},
                                       {"rgb48be", "gbrp16le"},
                                       {"rgb24 -flags +ildct", "gbrp"},
                                       {"gray16be", "gray16le"},
                                       {"monob", "gray"}}) {
    const std::string samples = samples_of({make("a.png", fmt::format("-pix_fmt {}", options), 1, "33x17")});
    const std::string expected =
        slurp(convert("a.png", "a.raw", fmt::format("-f rawvideo -pix_fmt {}", planar)));
    EXPECT_TRUE((planar[1] == 'b' ? as_gbr(samples) : samples) == expected) << options;
  }
}

TEST_F(Still, PngIsWrittenWithoutLoss) {
  for (const ColourFamily family : {ColourFamily::rgb, ColourFamily::grey}) {
    Frame frame({7, 5}, {family});
    for (size_t i = 0; i < frame.bytes().size(); ++i) frame.bytes()[i] = i * 37;
    write_png(dir / "a.png", frame);
    EXPECT_EQ(samples_of({dir / "a.png"}), std::string(frame.bytes().begin(), frame.bytes().end()));
    EXPECT_THAT(error_of([&] { write_png(dir / "absent/a.png", frame); }),
                HasSubstr("absent/a.png: cannot write"));
  }
}

TEST_F(Still, PngColourChunksAreReadOrRefused) {
  const auto tags = [](const Input& input) { return open_clip(input).description().tags; };
  EXPECT_FALSE(tags(png_with("tEXt", "a\0b"s)).curve);
  EXPECT_EQ(tags(png_with("gAMA", big_endian(45455))).curve, (Curve{Transfer::gamma, 2.2}));
  EXPECT_EQ(tags(png_with("sRGB", "\0"s)).curve, Curve{Transfer::srgb});
  EXPECT_EQ(tags(png_with("cICP", "\x09\x10\0\1"s)).curve, Curve{Transfer::pq});
  const auto chrm = [&](uint32_t green_x) {
    std::string data;
    for (const uint32_t value : {31270u, 32900u, 68000u, 32000u, green_x, 69000u, 15000u, 6000u})
      data += big_endian(value);
    return png_with("cHRM", data);
  };
  EXPECT_EQ(tags(chrm(26500)).primaries, Primaries::display_p3);
  EXPECT_NE(tags(chrm(21000)).profile, nullptr);
  EXPECT_THAT(refusal_of(png_with("iCCP", "name\0\0not a profile"s)), HasSubstr("ICC profile"));
  EXPECT_THAT(refusal_of(png_with("gAMA", big_endian(1))), HasSubstr("gamma of 100000"));
  EXPECT_THAT(refusal_of(png_with("cICP", "\1\1\1\1")), HasSubstr("cICP"));
}

TEST_F(Still, APngsProfileOutranksItsOtherChunks) {
  const std::string profile = lcms::bytes_of(adobe_profile());
  std::string packed(compressBound(profile.size()), '\0');
  uLongf size = packed.size();
  ASSERT_EQ(compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                      reinterpret_cast<const Bytef*>(profile.data()), profile.size(), Z_NO_COMPRESSION),
            Z_OK);
  const std::string iccp = png_chunk("iCCP", "name\0\0"s + packed.substr(0, size));
  for (const std::string& lesser : {png_chunk("sRGB", "\0"s), png_chunk("cHRM", std::string(32, '\0'))}) {
    for (const std::string& chunks : {lesser + iccp, iccp + lesser})
      EXPECT_NE(open_clip(with_chunks(plain("plain.png"), chunks)).description().tags.profile, nullptr);
  }
}

TEST_F(Still, AColourChunkAfterThePixelsDoesNotCount) {
  constexpr size_t kEndChunkBytes = 12;
  std::string file = slurp(plain("plain.png"));
  file.insert(file.size() - kEndChunkBytes, png_chunk("gAMA", big_endian(100000)));
  EXPECT_FALSE(open_clip({dir.write("late.png", file)}).description().tags.curve);
}

TEST_F(Still, JpegIsDecodedAsDjpegDoes) {
  make("a.ppm", "", 1, "33x17");
  for (const char* options : {"", "-progressive", "-sample 1x2 -restart 1", "-grayscale"}) {
    ASSERT_EQ(shell(dir.path(), fmt::format("cjpeg {} a.ppm >a.jpg && djpeg a.jpg >b.pnm", options)).status,
              0);
    EXPECT_TRUE(samples_of({dir / "a.jpg"}) == samples_of({dir / "b.pnm"})) << options;
  }
}

TEST_F(Still, WhatOnePictureCannotShowIsRefused) {
  EXPECT_THAT(refusal_of({make("a.apng", "")}), HasSubstr("animated PNG"));
  EXPECT_THAT(refusal_of({make("pngs", "-c:v png -f image2pipe")}), HasSubstr("series of PNGs"));
  EXPECT_THAT(refusal_of({make("a.mjpeg", "")}), HasSubstr("series of JPEGs"));
}

TEST_F(Still, EveryTruncationOfThePictureIsAnError) {
  for (const char* name : {"plain.png", "plain.jpg"}) {
    const std::string file = slurp(plain(name));
    const size_t end_marker = std::string_view(name).ends_with(".jpg") ? 2 : 0;
    EXPECT_TRUE(samples_of({dir.write("cut", file.substr(0, file.size() - end_marker))}) ==
                samples_of({plain(name)}));
    for (size_t cut = end_marker + 1; cut + 12 < file.size(); cut += 7) {
      EXPECT_THAT(refusal_of({dir.write("cut", file.substr(0, file.size() - cut))}), HasSubstr("cut: "))
          << name << cut;
    }
  }
}

TEST_F(Still, PngSuiteIsAlikeInterlacedOrNot) {
  SKIP_WITHOUT_DATA();
  const auto suite = *data_folder() / "formats/pngsuite";
  for (const char* kind : {"0g01", "0g02", "0g04", "0g08", "0g16", "2c08", "2c16", "3p01", "3p04", "3p08"}) {
    EXPECT_TRUE(samples_of({suite / fmt::format("basi{}.png", kind)}) ==
                samples_of({suite / fmt::format("basn{}.png", kind)}))
        << kind;
  }
}

using OtherStill = ClipTest;

TEST_F(OtherStill, HoldsThePixelsOfItsPng) {
  const std::string expected = samples_of({make("a.png", "-pix_fmt pal8", 1, "35x33")});
  for (const auto& [name, options] : {std::pair{"palette.bmp", ""},
                                      {"a.bmp", "-pix_fmt bgr24"},
                                      {"a.ppm", ""},
                                      {"a.webp", "-lossless 1 -pix_fmt bgra"},
                                      {"a.jp2", "-c:v libopenjpeg -pix_fmt rgb24"}}) {
    EXPECT_TRUE(samples_of({convert("a.png", name, options)}) == expected) << name;
  }
  EXPECT_THAT(refusal_of({make("moving.webp", "")}), HasSubstr("animated WebP"));
}

TEST_F(OtherStill, ShallowRgbIsWidened) {
  EXPECT_EQ(samples_of({dir.write("a.rgb", "\xe1\x87"), {Size{1, 1}, "rgb565le"}}), "\x84\xff\x08");
  for (const std::string format : {"rgb565le", "rgb555le"}) {
    const std::string samples = samples_of({make("a.bmp", "-pix_fmt " + format, 1)});
    EXPECT_TRUE(samples == samples_of({convert("a.bmp", "a.png", "-pix_fmt rgb24")})) << format;
  }
}

TEST_F(OtherStill, AlphaIsReadByEveryRoute) {
  make("a.png", "-vf format=rgba,geq=r=9:g=9:b=9:a=100", 1);
  for (const Input& input :
       {Input{convert("a.png", "a.webp", "-lossless 1")}, Input{convert("a.png", "a.mkv", "-c:v ffv1")},
        Input{convert("a.png", "a.raw", "-f rawvideo -pix_fmt rgba"), {Size{48, 32}, "rgba"}}}) {
    Frame frame;
    ASSERT_TRUE(open_clip(input).read(frame) && frame.has_alpha()) << input.path;
    EXPECT_EQ(frame.sample(Frame::kAlpha, 47, 31), 100) << input.path;
  }
}

TEST_F(OtherStill, Jpeg2000KeepsItsDepth) {
  const auto y4m = make("a.y4m", "-pix_fmt gray12le", 1);
  const auto still = convert("a.y4m", "a.jp2", "-c:v libopenjpeg");
  EXPECT_EQ(to_string(open_clip({still}).description().format), "gray12");
  EXPECT_TRUE(samples_of({still}) == samples_of({y4m}));
}

TEST_F(OtherStill, PgmMayBeOnOneLineAndOfAnyMaximum) {
  EXPECT_EQ(samples_of({dir.write("a", "P5 2 1 255\nab")}), "ab");
  EXPECT_EQ(samples_of({dir.write("a", "P5 2 1 1023\n\3\xff\0\0"s)}), "\xff\xff\0\0"s);
}

class Sequence : public ClipTest {
 protected:
  void picture(int number, const std::string& samples) {
    dir.write(fmt::format("f{:02}.pgm", number), fmt::format("P5\n{} 1\n255\n{}", samples.size(), samples));
  }
};

TEST_F(Sequence, HoldsItsFilesInNumericOrder) {
  picture(100, "ef");
  picture(98, "ab");
  picture(99, "cd");
  dir.write("f097.pgm", "another pattern");
  EXPECT_EQ(samples_of({dir / "f%02d.pgm"}), "abcdef");
  const Clip clip = open_clip({dir / "f%02d.pgm"});
  EXPECT_EQ(clip.file_bytes(), 3 * 13);
  EXPECT_FALSE(clip.description().frames_per_second);
}

TEST_F(Sequence, OfPngsIsTheClipThatItWasMadeFrom) {
  const auto clip = make("a.mkv", "-c:v ffv1 -pix_fmt bgr0");
  EXPECT_TRUE(samples_of({convert("a.mkv", "frame%04d.png")}) == samples_of({clip}));
}

TEST_F(Sequence, NamesEachFault) {
  const Input input{dir / "f%02d.pgm"};
  EXPECT_THAT(refusal_of(input), HasSubstr("a name like f01.pgm"));
  picture(0, "ab");
  picture(2, "cd");
  EXPECT_THAT(refusal_of(input), HasSubstr("f01.pgm is missing"));
  picture(1, "abc");
  EXPECT_THAT(refusal_of(input), HasSubstr("f01.pgm: the sequence changes from 2x1 gray to 3x1 gray"));
  picture(1, "ab");
  dir.write("f01.pgm", slurp(dir / "f00.pgm") + slurp(dir / "f02.pgm"));
  EXPECT_THAT(refusal_of(input), HasSubstr("f01.pgm: it holds more than one picture"));
}

}  // namespace
}  // namespace vdmcheck::test::stills
