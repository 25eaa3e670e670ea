// Pictures as they are shown: turned, on a background, and through their profiles.

#include <cstdio>  // jpeglib.h needs it first

#include <jpeglib.h>

#include <cmath>

#include "image/alpha.h"
#include "media/icc_converter.h"
#include "media/reading.h"
#include "media/still_fixture.h"
#include "pair/conditions.h"

namespace vdmcheck::test::stills {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using Shown = TaggingTest;

Frame picture_of(const Input& input) {
  Frame frame;
  open_clip(input).read(frame);
  return frame;
}

Vector3 pixel_of(const Frame& frame, int x = 0, int y = 0) {
  return {1.0 * frame.sample(0, x, y), 1.0 * frame.sample(1, x, y), 1.0 * frame.sample(2, x, y)};
}

double mean_difference(const Frame& a, const Frame& b) {
  if (a.size() != b.size() || a.format() != b.format()) return NAN;
  double sum = 0;
  for (size_t i = 0; i < a.bytes().size(); ++i) sum += std::abs(a.bytes()[i] - b.bytes()[i]);
  return sum / static_cast<double>(a.bytes().size());
}

// The XYZ of one pixel of an untagged encode of `source`.
Vector3 light_of(const Input& source, PixelFormat format, std::array<int, 3> codes) {
  const Description encode{{4, 4}, format};
  std::vector<std::string> notes;
  const auto sides = resolve_colour(
      {"", open_clip(source).description()}, {"", encode}, true, [](const FrameTaker&) {}, notes);
  // With no pixels to say otherwise, its codes are read as the source's are.
  IccConverter converter(sides[1].codes);
  Frame frame(encode.size, format);
  for (int plane = 0; plane < format.plane_count(); ++plane) {
    std::fill_n(frame.row<uint8_t>(plane, 0), frame.plane_size(plane).area(), codes[plane]);
  }
  Vector3 rgb = pixel_of(converter.convert(frame), 3, 3);
  for (double& value : rgb) {
    value /= 65535;
    value = value < 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
  }
  return rgb_to_xyz(converter.signal().colour.primaries) * rgb;
}

auto is_near(double x, double y, double z, double tolerance) {
  return ElementsAre(DoubleNear(x, tolerance), DoubleNear(y, tolerance), DoubleNear(z, tolerance));
}

TEST_F(Shown, EachOrientationIsFfmpegsTurn) {
  const auto stored = make("a.png", "-pix_fmt rgb48be", 1, "33x17");
  int orientation = 0;
  for (const std::string filter : {"null", "hflip", "hflip,vflip", "vflip", "transpose=0", "transpose=1",
                                   "transpose=3", "transpose=2"}) {
    const Input tagged = with_chunks(stored, png_chunk("eXIf", exif(++orientation)));
    EXPECT_TRUE(samples_of(tagged) == samples_of({convert("a.png", "b.png", "-vf " + filter)})) << filter;
  }
  const Input jpeg = with_marker(make("a.jpg", "", 1), '\xe1', std::string("Exif\0\0", 6) + exif(6));
  EXPECT_EQ(picture_of(jpeg).size(), (Size{32, 48}));
}

std::string first_samples(Clip& clip) {
  Frame frame;
  EXPECT_TRUE(clip.read(frame));
  return {frame.bytes().begin(), frame.bytes().end()};
}

class Turned : public ClipTest {
 protected:
  // Writes the matrix of the MP4's track header.
  Input tagged(int a, int b, int c, int d) {
    std::string file = slurp(plain);
    const size_t matrix = file.find("tkhd") + 44;
    for (const auto& [at, value] : {std::pair{0, a}, {4, b}, {12, c}, {16, d}}) {
      file[matrix + at] = static_cast<char>(value >> 8);
      file[matrix + at + 1] = static_cast<char>(value);
    }
    return {dir.write("tagged.mp4", file)};
  }

  std::filesystem::path plain = make("plain.mp4", "-pix_fmt yuv420p", 2);
};

TEST_F(Turned, EveryMatrixGivesWhatFfmpegShows) {
  constexpr int kMatrices[][4] = {{0, 1, -1, 0}, {0, -1, 1, 0}, {-1, 0, 0, -1}, {-1, 0, 0, 1},
                                  {1, 0, 0, -1}, {0, 1, 1, 0},  {0, -1, -1, 0}};
  for (const auto& [a, b, c, d] : kMatrices) {
    const std::string samples = samples_of(tagged(a, b, c, d));
    EXPECT_TRUE(samples == slurp(convert("tagged.mp4", "shown.yuv"))) << a << b << c << d;
    EXPECT_FALSE(samples == samples_of({plain}));
  }
}

TEST_F(Turned, AnUntaggedPartnerIsMatchedAsShownOrAsStored) {
  for (const bool by_size : {true, false}) {
    const Input turned = by_size ? tagged(0, 1, -1, 0) : tagged(-1, 0, 0, -1);
    ClipPair shown = open_pair(turned, {convert("tagged.mp4", "shown.y4m")});
    EXPECT_TRUE(first_samples(shown.reference) == first_samples(shown.test));
    EXPECT_THAT(shown.reference.description().notes, ElementsAre(HasSubstr("as its orientation tag says")));

    ClipPair stored = open_pair({plain}, turned);
    for (int frame = 0; frame < 2; ++frame)
      EXPECT_TRUE(first_samples(stored.reference) == first_samples(stored.test));
    EXPECT_TRUE(stored.reference.at_end() && stored.test.at_end());
    EXPECT_THAT(stored.test.description().notes, ElementsAre(HasSubstr("compared as stored")));
  }
}

TEST_F(Turned, ARawPartnerNeedsItsSize) {
  const Input turned = tagged(0, 1, -1, 0);
  const auto raw = convert("tagged.mp4", "shown.yuv");
  EXPECT_THAT(error_of([&] { open_pair(turned, {raw}); }), HasSubstr("declare its size"));
  ClipPair pair = open_pair(turned, {raw, {Size{32, 48}}});
  EXPECT_TRUE(first_samples(pair.reference) == first_samples(pair.test));
}

TEST_F(Shown, AlphaIsBlendedOnEitherBackground) {
  dir.write("a.raw", std::string("\xc8\x64\0\x33", 4));
  ffmpeg(dir.path(), "-f rawvideo -pix_fmt rgba -s 1x1 -i a.raw a.png");
  EXPECT_TRUE(open_clip({dir / "a.png"}).description().has_transparency);
  const Frame frame = picture_of({dir / "a.png"});
  const Colour full{.range = Range::full};
  Frame scratch;
  EXPECT_THAT(pixel_of(composite(frame, full, Background::dark, scratch)), ElementsAre(40, 20, 0));
  EXPECT_THAT(pixel_of(composite(frame, full, Background::light, scratch)), ElementsAre(244, 224, 204));
  EXPECT_FALSE(open_clip({make("opaque.png", "-pix_fmt rgba", 1)}).description().has_transparency);
}

TEST(Background, IsBlackOrWhiteInTheFramesOwnCodes) {
  Frame clear({3, 3}, {ColourFamily::ycbcr, 10, 1, 1});
  clear.set_has_alpha(true);
  clear.set_sample(Frame::kAlpha, 0, 0, 1023);
  Frame scratch;
  EXPECT_THAT(pixel_of(composite(clear, {}, Background::dark, scratch), 1, 1), ElementsAre(64, 512, 512));
  EXPECT_THAT(pixel_of(composite(clear, {}, Background::light, scratch), 1, 1), ElementsAre(940, 512, 512));
  EXPECT_THAT(pixel_of(scratch), ElementsAre(0, 384, 384));
  EXPECT_EQ(composite(clear, {.transfer = Transfer::hlg}, Background::light, scratch).sample(0, 1, 1), 721);
}

// The figures are the matrix of Adobe RGB (1998), clause 4.3.5.
TEST_F(Shown, AdobeRgbKeepsItsColoursBeyondSrgb) {
  const auto check = [](const Input& source) {
    EXPECT_THAT(light_of(source, {ColourFamily::rgb}, {0, 255, 0}), is_near(0.18556, 0.62736, 0.07069, 5e-4));
    EXPECT_THAT(light_of(source, {ColourFamily::rgb}, {255, 0, 0}), is_near(0.57667, 0.29734, 0.02703, 5e-4));
    // That green in limited-range BT.601.
    EXPECT_THAT(light_of(source, {ColourFamily::ycbcr, 8, 1, 1}, {145, 54, 34}),
                is_near(0.18556, 0.62736, 0.07069, 5e-3));
    EXPECT_NEAR(light_of(source, {ColourFamily::grey}, {128})[1], std::pow(128 / 255.0, 563 / 256.0), 5e-4);
  };
  check(with_chunks(make("a.png", "", 1), adobe_chunks()));
  check(with_profile(make("a.jpg", "", 1), adobe_profile()));
}

TEST_F(Shown, AProfileThatHasANameIsNotConverted) {
  const auto jpeg = make("a.jpg", "", 1);
  for (const Primaries primaries : {Primaries::bt709, Primaries::display_p3, Primaries::bt2020}) {
    const ColourTags tags =
        open_clip(with_profile(jpeg, lcms::rgb_profile(primaries, {}))).description().tags;
    EXPECT_EQ(tags.primaries, primaries);
    EXPECT_EQ(tags.curve, Curve{Transfer::srgb});
    EXPECT_FALSE(tags.profile);
  }
}

TEST_F(Shown, AGreyProfileGivesItsCurve) {
  const lcms::Profile grey(cmsCreateGrayProfile(cmsD50_xyY(), lcms::tone_curve({Transfer::gamma, 1.8}).get()),
                           cmsCloseProfile);
  const Input source = with_profile(make("a.jpg", "", 1), grey);
  EXPECT_NEAR(light_of(source, {ColourFamily::grey}, {128})[1], std::pow(128 / 255.0, 1.8), 5e-4);
}

TEST_F(Shown, ColourThatMeansNothingIsRefused) {
  EXPECT_THAT(refusal_of(with_chunks(make("a.png", "", 1), png_chunk("cHRM", std::string(32, '\0')))),
              HasSubstr("tagged.png: its white and primaries"));
  const lcms::Profile lab(cmsCreateLab4Profile(nullptr), cmsCloseProfile);
  EXPECT_THAT(refusal_of(with_profile(make("a.jpg", "", 1), lab)), HasSubstr("another kind of picture"));
}

// One flat block, where 255 is no ink.
void write_cmyk(const std::filesystem::path& path, J_COLOR_SPACE stored, std::array<uint8_t, 4> pixel) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct encoder{};
  encoder.err = jpeg_std_error(&errors);
  jpeg_create_compress(&encoder);
  FILE* file = std::fopen(path.c_str(), "wb");
  jpeg_stdio_dest(&encoder, file);
  encoder.image_width = encoder.image_height = 1;
  encoder.input_components = 4;
  encoder.in_color_space = JCS_CMYK;
  jpeg_set_defaults(&encoder);
  jpeg_set_colorspace(&encoder, stored);
  jpeg_set_quality(&encoder, 100, TRUE);
  jpeg_start_compress(&encoder, TRUE);
  JSAMPROW row = pixel.data();
  jpeg_write_scanlines(&encoder, &row, 1);
  jpeg_finish_compress(&encoder);
  jpeg_destroy_compress(&encoder);
  std::fclose(file);
}

// A printer on which only black ink shows.
lcms::Profile black_ink_profile() {
  lcms::Profile profile(cmsCreateProfilePlaceholder(nullptr), cmsCloseProfile);
  cmsSetProfileVersion(profile.get(), 2.1);
  cmsSetDeviceClass(profile.get(), cmsSigInputClass);
  cmsSetColorSpace(profile.get(), cmsSigCmykData);
  cmsSetPCS(profile.get(), cmsSigLabData);
  std::vector<uint16_t> lab;
  for (int corner = 0; corner < 16; ++corner) {
    lab.insert(lab.end(), {static_cast<uint16_t>(corner % 2 == 0 ? 0xff00 : 0), 0x8000, 0x8000});
  }
  cmsPipeline* table = cmsPipelineAlloc(nullptr, 4, 3);
  cmsPipelineInsertStage(table, cmsAT_END, cmsStageAllocCLut16bit(nullptr, 2, 4, 3, lab.data()));
  cmsWriteTag(profile.get(), cmsSigAToB0Tag, table);
  cmsPipelineFree(table);
  return profile;
}

TEST_F(Shown, CmykBecomesSrgb) {
  for (const J_COLOR_SPACE stored : {JCS_CMYK, JCS_YCCK}) {
    write_cmyk(dir / "a.jpg", stored, {255, 100, 0, 204});
    EXPECT_THAT(pixel_of(picture_of({dir / "a.jpg"})), is_near(204, 80, 0, 1));
    // L* = 80 is 198 in sRGB.
    EXPECT_THAT(pixel_of(picture_of(with_profile(dir / "a.jpg", black_ink_profile()))),
                is_near(198, 198, 198, 1));
  }
}

TEST_F(Shown, AllOfPngSuiteIsReadAsFfmpegReadsIt) {
  SKIP_WITHOUT_DATA();
  std::vector<std::filesystem::path> files;
  std::string inputs;
  std::string outputs;
  for (const auto& entry : std::filesystem::directory_iterator(*data_folder() / "formats/pngsuite")) {
    if (entry.path().extension() != ".png" || entry.path().filename().string().starts_with('x')) continue;
    const Frame frame = picture_of({entry.path()});
    const bool deep = frame.format().bit_depth > 8;
    const bool grey = frame.format().family == ColourFamily::grey;
    inputs += fmt::format("-threads 1 -i {} ", quote(entry.path().string()));
    outputs += fmt::format("-map {0} -threads 1 -f rawvideo -pix_fmt {1} {0}.raw ", files.size(),
                           grey ? (deep ? "ya16le" : "ya8") : (deep ? "rgba64le" : "rgba"));
    files.push_back(entry.path());
  }
  ASSERT_GT(files.size(), 150);
  ffmpeg(dir.path(), "-filter_threads 1 " + inputs + outputs);
  for (size_t i = 0; i < files.size(); ++i) {
    const Frame frame = picture_of({files[i]});
    const PixelFormat format = frame.format();
    if (files[i].stem() == "tbbn0g04") {  // FFmpeg 5.1 differs on this 4-bit grey with tRNS
      ASSERT_TRUE(frame.has_alpha());
      EXPECT_EQ(frame.sample(Frame::kAlpha, 0, 0), 0);
      EXPECT_EQ(frame.sample(Frame::kAlpha, 16, 16), 255);
      continue;
    }
    std::string ours;
    const auto append = [&](int code) {
      for (int byte = 0; byte < format.bytes_per_sample(); ++byte)
        ours += static_cast<char>(code >> 8 * byte);
    };
    for (int y = 0; y < frame.size().height; ++y) {
      for (int x = 0; x < frame.size().width; ++x) {
        for (int plane = 0; plane < format.plane_count(); ++plane) append(frame.sample(plane, x, y));
        append(frame.has_alpha() ? frame.sample(Frame::kAlpha, x, y) : format.max_code());
      }
    }
    EXPECT_TRUE(ours == slurp(dir / fmt::format("{}.raw", i))) << files[i];
  }
}

TEST_F(Shown, PublicJpegsAreReadAsDjpegReadsThem) {
  SKIP_WITHOUT_DATA();
  const auto folder = *data_folder() / "formats/jpeg";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() != ".jpg" || entry.path().stem() == "Landscape_6") continue;
    ASSERT_EQ(shell(dir.path(), fmt::format("djpeg -pnm {} >a.pnm", quote(entry.path().string()))).status, 0);
    EXPECT_TRUE(samples_of({entry.path()}) == samples_of({dir / "a.pnm"})) << entry.path();
  }
  // One photograph, with another digit written on each.
  EXPECT_LT(
      mean_difference(picture_of({folder / "Landscape_6.jpg"}), picture_of({folder / "Landscape_1.jpg"})), 5);
}

}  // namespace
}  // namespace vdmcheck::test::stills
