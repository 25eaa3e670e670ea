#include "suite/suite.h"

#include <gmock/gmock.h>

#include "base/error_message.h"
#include "support/files.h"

namespace vdmcheck::test {
namespace {

using testing::HasSubstr;

Suite suite_of(std::string_view text) {
  const TempDir dir;
  return read_suite(dir.write("q.toml", text));
}

TEST(Suite, CasesInheritDefaultsAndMergeTablesByMetric) {
  const Suite suite = suite_of(R"(
    [defaults]
    reference = "r.y4m"
    encode = ["enc", 27, "{output}"]
    output = "o.264"
    ppd = 60
    limit = { pqr = { max = 4 }, psnr_y = { min = 30 }, bytes = { max = 9 } }
    tolerance = { pqr = "2.5%", psnr_y = 0.1 }
    [[case]]
    name = "own"
    test = "t.yuv"
    size = "32x16"
    fps = "30000/1001"
    metrics = ["psnr"]
    limit = { pqr = { max = 2.5 }, bytes = false }
    tolerance.psnr_y = 1
    [[case]]
    name = "inherited")");
  ASSERT_EQ(suite.cases.size(), 2);
  const Case& own = suite.cases[0];
  EXPECT_TRUE(own.encode.command.empty());
  EXPECT_EQ(own.settings.display().pixels_per_degree, 60);
  EXPECT_EQ(own.settings.inputs.both.size, (Size{32, 16}));
  EXPECT_EQ(own.settings.inputs.both.frames_per_second, 30000.0 / 1001);
  EXPECT_EQ(own.settings.analyses, std::set{Analysis::psnr});
  EXPECT_EQ(own.rules.limits.at(Metric::pqr).max, 2.5);
  EXPECT_EQ(own.rules.limits.at(Metric::psnr_y).min, 30);
  EXPECT_FALSE(own.rules.limits.contains(Metric::bytes));
  EXPECT_EQ(own.rules.tolerances.at(Metric::pqr).value().relative, 0.025);
  EXPECT_EQ(own.rules.tolerances.at(Metric::psnr_y).value().absolute, 1);
  EXPECT_EQ(suite.cases[1].encode.command.at(1).expand({}), "27");
  EXPECT_EQ(suite.cases[1].rules.limits.at(Metric::pqr).max, 4);
}

TEST(Suite, AKeyForOneInputOutranksTheKeyForBoth) {
  const test::TempDir dir;
  const Suite suite = read_suite(
      dir.write("q.toml",
                "[defaults]\ntest_matrix = 'bt601'\n[[case]]\nname = 'a'\nreference = 'r'\ntest = 't'\n"
                "matrix = 'bt2020'\ntransfer = 'gamma2.4'\ntest_start = 2\nframes = 5\n"));
  const Input reference = suite.cases[0].settings.inputs.reference("r");
  const Input test = suite.cases[0].settings.inputs.test("t");
  EXPECT_EQ(reference.declared.colour.matrix, Matrix::bt2020);
  EXPECT_EQ(test.declared.colour.matrix, Matrix::bt601);
  EXPECT_EQ(test.declared.colour.curve, (Curve{Transfer::gamma, 2.4}));
  EXPECT_EQ(std::pair(reference.frames.first, test.frames.first), std::pair(0, 2));
  EXPECT_EQ(reference.frames.count, 5);
}

TEST(Suite, AMistakeIsNamedWithItsLine) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"tolerence = {}", "5: unknown key 'tolerence'; did you mean 'tolerance'?"},
      {"limit = { prq = { max = 1 } }", "5: unknown metric 'prq'"},
      {"limit.pqr.mx = 1", "5: unknown key 'mx'; did you mean 'max'?"},
      {"limit.pqr = 4", "5: 'pqr' must be { max = N }"},
      {"limit.pqr = {}", "5: 'pqr' must be { max = N }"},
      {"limit.pqr.max = nan", "5: 'max' must be a number, not nan"},
      {"limit.pqr.max = inf", "5: no value could break"},
      {"limit.pqr = { min = 2, max = 1 }", "5: the minimum 2 is above"},
      {"tolerance.pqr = -1", "5: 'pqr' must be a tolerance that is finite and not negative"},
      {"tolerance.pqr = '2'", "5: 'pqr' must be an amount"},
      {"display = 'rec50'", "5: unknown display 'rec50'"},
      {"metrics = ['psrn']", "5: unknown analysis 'psrn'"},
      {"metrics = []", "5: 'metrics' must be an array of names"},
      {"ppd = '30'", "5: 'ppd' must be a number"},
      {"ppd = 0", "1: pixels a degree must be"},
      {"test_matrix = 'bt790'", "5: unknown matrix 'bt790'; did you mean 'bt709'?"},
      {"transfer = 'gamma'", "5: 'gamma' needs an exponent"},
      {"frames = 2.5", "5: '2.5' is not a whole number"},
      {"timeout = 0", "5: 'timeout' must be"},
      {"encode = 'enc -o x'", "5: 'encode' must be an array of words"},
      {"encode = ['{a b}']", "5: stray '{'"},
      {"encode = ['enc']", "1: case 'a' needs either 'test' or 'encode', not both"},
      {"decode = ['dec']", "1: case 'a' has 'decode' but no 'decoded'"},
      {"[default]", "5: unknown key 'default'; did you mean 'defaults'?"},
      {"[vars]\noutput = 1", "6: the variable 'output' is set by vdmcheck"},
      {"[[case]]\nname = \"x\\ny\"", "6: 'name' must be one line"},
      {"[[case]]\nname = 'b'", "5: case 'b' has no 'reference'"},
      {"[[case]]\nname = 'a'\nreference = 'r'\ntest = 't'", "5: duplicate case name 'a'"},
      {"= 3", "5: "},
  };
  for (const auto& mistake : mistakes) {
    const std::string text = "[[case]]\nname = 'a'\nreference = 'r'\ntest = 't'\n" + mistake.first;
    EXPECT_THAT(error_message([&] { suite_of(text); }), HasSubstr("q.toml:" + mistake.second));
  }
  EXPECT_THAT(error_message([] { suite_of(""); }), HasSubstr("has no [[case]]"));
}

TEST(Variables, SubstitutionIsOnePassAndDoubledBracesAreLiteral) {
  EXPECT_EQ(Template("{{{a}}}-{b}{{b}}", "q:1").expand({{"a", "{b}"}, {"b", "2"}}), "{{b}}-2{b}");
  EXPECT_THAT(error_message([] {
                Template("{crg}", "q:7").expand({{"crf", "1"}});
              }),
              HasSubstr("q:7: unknown variable 'crg' (the nearest is 'crf')"));
}

}  // namespace
}  // namespace vdmcheck::test
