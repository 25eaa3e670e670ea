#include "measure/clip_motion.h"
#include "measure/metric_of.h"

#include "media/still_fixture.h"

namespace vdmcheck::test::stills {
namespace {

using testing::Contains;
using testing::HasSubstr;
using Conditions = TaggingTest;

Measurement resolved(const Input& reference, const Input& test, MeasureOptions options = {}) {
  options.backend = BackendChoice::cpu;
  return measure(reference, test, options);
}

double pqr_of(const Input& reference, const Input& test) {
  return metric_of(resolved(reference, test), Metric::pqr);
}

TEST_F(Conditions, WhatIsDeclaredOverridesTagsAndIsLent) {
  const Input plain{make("a.png", "", 1)};
  Input tagged = with_chunks(plain.path, adobe_chunks());
  tagged.declared.colour.curve = Curve{Transfer::gamma, 1.8};
  const Measurement result = resolved(tagged, plain);
  EXPECT_EQ(result.viewing.reference.colour,
            (Colour{Matrix::bt601, Range::full, Primaries::bt709, Transfer::gamma, 1.8}));
  EXPECT_EQ(result.viewing.test.colour, result.viewing.reference.colour);
  EXPECT_EQ(result.reference_origins.transfer, Origin::declared);
  EXPECT_EQ(result.test_origins.transfer, Origin::partner);
  EXPECT_THAT(result.notes, testing::ElementsAre(HasSubstr("--test-transfer overrides")));
}

TEST_F(Conditions, ADroppedProfileIsNoRegressionButAChangedOneIs) {
  Input plain{make("a.png", "", 1)};
  const Input tagged = with_chunks(plain.path, adobe_chunks());
  EXPECT_EQ(pqr_of(tagged, plain), 0);
  EXPECT_THAT(resolved(tagged, plain).notes, Contains(HasSubstr("the other side's colour profile")));
  EXPECT_EQ(measure(tagged, plain, {.analyses = {Analysis::psnr}}).metrics.get(Metric::mse), 0);

  plain.declared.colour.curve = Curve{Transfer::srgb};
  EXPECT_GT(pqr_of(tagged, plain), 0.5);
  EXPECT_THAT(resolved(tagged, plain).notes, Contains(HasSubstr("different colour profiles")));
}

TEST_F(Conditions, HdrInputTakesTheHdrDisplayUnlessOneIsChosen) {
  const Input plain{make("a.png", "", 1)};
  EXPECT_EQ(resolved(plain, plain, {.display_is_default = true}).viewing.display.name, "rec500");
  for (const char transfer : {'\x10', '\x12'}) {
    const Input hdr = with_chunks(plain.path, png_chunk("cICP", {9, transfer, 0, 1}));
    const Measurement result = resolved(plain, hdr, {.display_is_default = true});
    EXPECT_EQ(result.viewing.display.name, "hdr");
    EXPECT_THAT(result.notes, Contains(HasSubstr("the display is 'hdr'")));
    EXPECT_EQ(resolved(plain, hdr).viewing.display.name, "rec500");
  }
}

TEST_F(Conditions, ADroppedOrientationTagIsNamed) {
  const Input plain{make("a.png", "", 1)};
  for (const int orientation : {3, 6}) {
    const Measurement result = measure(with_chunks(plain.path, png_chunk("eXIf", exif(orientation))), plain,
                                       {.analyses = {Analysis::psnr}});
    EXPECT_EQ(result.metrics.get(Metric::mse), 0);
    EXPECT_THAT(result.notes, Contains(HasSubstr("was compared as stored")));
  }
}

TEST_F(Conditions, MotionSaysThatAClipWasTurned) {
  const std::string turned = slurp(with_chunks(make("a.png", "", 1), png_chunk("eXIf", exif(6))).path);
  dir.write("1.png", turned);
  dir.write("2.png", turned);
  EXPECT_THAT(measure_clip_motion({dir / "%d.png"}, {.backend = BackendChoice::cpu}).notes,
              Contains(HasSubstr("turned 90 degrees clockwise")));
}

}  // namespace
}  // namespace vdmcheck::test::stills
