#include "media/reading.h"
#include "media/still_fixture.h"

namespace vdmcheck::test::stills {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string full_box(const std::string& type, const std::string& content, uint32_t version = 0) {
  return box(type, big_endian(version << 24) + content);
}

class Avif : public ClipTest {
 protected:
  // One picture of 48x32.
  Input with(std::vector<std::string> properties, const std::string& item_type = "av01") {
    properties.insert(properties.begin(), full_box("ispe", big_endian(48) + big_endian(32)));
    std::string store;
    std::string links = big_endian(1) + big_endian(1, 2) + big_endian(properties.size(), 1);
    for (size_t i = 0; i < properties.size(); ++i) {
      store += properties[i];
      links += big_endian(i + 1, 1);
    }
    const std::string one = big_endian(1, 2);
    const std::string none = big_endian(0, 2);
    const auto head = [&](size_t offset) {
      const std::string place = one + none + one + big_endian(offset) + big_endian(coded.size());
      return box("ftyp", "avif\0\0\0\0avifmif1miaf"s) +
             full_box("meta", full_box("hdlr", big_endian(0) + "pict" + std::string(13, '\0')) +
                                  full_box("pitm", one) + full_box("iloc", "\x44\0"s + one + place) +
                                  full_box("iinf", one + full_box("infe", one + none + item_type + '\0', 2)) +
                                  box("iprp", box("ipco", store) + full_box("ipma", links)));
    };
    return {dir.write("a.avif", head(head(0).size() + 8) + box("mdat", coded))};
  }

  std::string filtered(const std::string& filter) {
    return slurp(convert("a.obu", "a.yuv", "-vf " + filter));
  }

  std::string coded = slurp(make("a.obu", "-pix_fmt yuv420p -c:v libaom-av1 -cpu-used 8", 1));
};

TEST_F(Avif, IsTurnedThenMirrored) {
  EXPECT_TRUE(samples_of(with({})) == filtered("null"));
  EXPECT_TRUE(samples_of(with({box("irot", "\1")})) == filtered("transpose=cclock"));
  EXPECT_TRUE(samples_of(with({box("imir", "\1")})) == filtered("hflip"));
  EXPECT_TRUE(samples_of(with({box("irot", "\3"), box("imir", "\0"s)})) == filtered("transpose=clock,vflip"));
}

TEST_F(Avif, IsCroppedFirst) {
  const Input cropped = with({aperture(32, 16, -2, 4), box("irot", "\3")});
  if (shell(dir.path(), "ffprobe a.avif").status != 0)
    GTEST_SKIP() << "this FFmpeg cannot open a cropped AVIF";
  EXPECT_TRUE(samples_of(cropped) == filtered("crop=32:16:6:12,transpose=clock"));
  EXPECT_THAT(refusal_of(with({aperture(32, 16, 1, 0)})), HasSubstr("within a chroma sample"));
}

TEST_F(Avif, HasTheColourOfItsProperties) {
  const ColourTags tags = open_clip(with({box("colr", "nclx\0\x09\0\x10\0\x09\x80"s)})).description().tags;
  EXPECT_EQ(tags.primaries, Primaries::bt2020);
  EXPECT_EQ(tags.curve, Curve{Transfer::pq});
  EXPECT_EQ(tags.matrix, Matrix::bt2020);
  EXPECT_EQ(tags.range, Range::full);
  const Input profiled = with({box("colr", "prof" + lcms::bytes_of(adobe_profile()))});
  EXPECT_NE(open_clip(profiled).description().tags.profile, nullptr);
}

TEST_F(Avif, WhatWouldBeMisreadIsRefused) {
  EXPECT_THAT(refusal_of(with({full_box("auxC", "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0"s)})),
              HasSubstr("transparency"));
  EXPECT_THAT(refusal_of(with({}, "grid")), HasSubstr("grid of tiles"));
  EXPECT_THAT(refusal_of(with({aperture(32, 16, 10, 0)})), HasSubstr("clean aperture"));
  const std::string file = slurp(with({}).path);
  for (size_t length = 1; length < file.size(); length += 11)
    EXPECT_THAT(refusal_of({dir.write("cut", file.substr(0, length))}), HasSubstr("cut: ")) << length;
}

TEST_F(Avif, ASequenceIsAClip) {
  const auto clip = make("b.avif", "-pix_fmt yuv420p -cpu-used 8");
  EXPECT_EQ(samples_of({clip}).size(), 3 * 48 * 32 * 3 / 2);
}

}  // namespace
}  // namespace vdmcheck::test::stills
