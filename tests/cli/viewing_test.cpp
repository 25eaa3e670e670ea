#include "cli/cli.h"

namespace vdmcheck::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kLab = R"(
[displays.lab]
diagonal_inches = 24
resolution = "1920x1080"
distance_metres = 1.2
peak_nits = 120
black_nits = 0.2
[displays.dim]
base = "phone"
peak_nits = 50
)";

class Conditions : public Cli {
 protected:
  Conditions() { dir_.write("d.toml", kLab); }

  static std::string compare(const std::string& options) {
    return "vdmcheck compare ref.y4m good.y4m " + options;
  }

  void expect_display(const std::string& options, const std::string& name, double ppd) const {
    const ShellResult result = run(compare(options + " --json -"));
    ASSERT_EQ(result.status, 0) << result.err;
    EXPECT_EQ(json_at(result.out, "/conditions/display"), '"' + name + '"') << options;
    EXPECT_NEAR(std::stod(json_at(result.out, "/conditions/ppd")), ppd, 0.05) << options;
  }
};

TEST_F(Conditions, GeometryGivesPixelsADegreeAndAnOverrideTakesTheNameAway) {
  expect_display("", "rec500", 33.33);
  expect_display("--display hdtv", "hdtv", 60.27);
  expect_display("--display monitor", "monitor", 37.84);
  expect_display("--display monitor --distance-metres 1.2", "custom", 75.69);
  expect_display("--display monitor --black-nits 1", "custom", 37.84);
  expect_display("--display monitor --ppd 50", "custom", 50);
  expect_display("--diagonal-inches 24 --resolution 1920x1080 --distance-metres 0.6", "custom", 37.84);
  expect_display("--display lab --displays d.toml", "lab", 75.69);
  expect_display("--displays d.toml --display dim", "dim", 109.97);
  expect_display("--displays d.toml --display lab --distance-metres 0.6", "custom", 37.84);
  EXPECT_THAT(run("vdmcheck info --displays d.toml").out,
              AllOf(HasSubstr("uhdtv"), testing::ContainsRegex("lab +75.69"),
                    HasSubstr("24 inches, 1920x1080, from 1.2 m")));
}

TEST_F(Conditions, MistakesAreNamed) {
  expect_error(compare("--display hdtv --ppd 60 --distance-metres 2"), "not both");
  expect_error(compare("--distance-metres 2"), "'rec500' has no screen");
  expect_error(compare("--display hdtv --distance-metres -2"), "distance must be");
  expect_error(compare("--displays d.toml --display lap"), "did you mean 'lab'?");
  expect_error(compare("--displays d.toml --json d.toml"), "would overwrite");
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"[displays.phone]\nbase = 'hdtv'", "1: the display name 'phone' is taken"},
      {"[displays.custom]\nbase = 'hdtv'", "1: the display name 'custom' is taken"},
      {"[displays.a]\nppd = 60", "1: display 'a' needs a 'base'"},
      {"[displays.a]\nbase = 'hdvt'", "2: unknown built-in display 'hdvt'"},
      {"[displays.a]\ndistance_meters = 1", "2: unknown key 'distance_meters'"},
      {"[displays.a]\nbase = 'hdtv'\nppd = 60\ndistance_metres = 1", "1: give either ppd"},
      {"[display.a]", "1: unknown key 'display'; did you mean 'displays'?"},
      {"", " the file has no [displays.NAME]"}};
  for (const auto& [text, message] : mistakes) {
    dir_.write("e.toml", text);
    expect_error(compare("--displays e.toml"), "e.toml:" + message);
  }
}

TEST_F(Conditions, ASuiteUsesItsDisplaysAndStatesThem) {
  dir_.write("q.toml", std::string(kLab) + R"(
    [defaults]
    reference = "ref.y4m"
    test = "good.y4m"
    display = "lab"
    distance_metres = 1.2
    [[case]]
    name = "a"
    [[case]]
    name = "b"
    ppd = 40)");
  const ShellResult result = run("vdmcheck run q.toml --update-baseline");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out,
              AllOf(HasSubstr("jnd version "), HasSubstr(" on lab, 75.69 pixels a degree, 0.2 to 120"),
                    HasSubstr(" on custom, 40 pixels")));
  EXPECT_THAT(slurp(dir_ / "q.baseline.toml"), HasSubstr(R"(display = "lab", ppd = 75.68)"));
}

TEST_F(Conditions, ANoteSaysWhatIsOutsideTheCalibratedRange) {
  for (const char* options : {"--fps 23.976 --ppd 30 --peak-nits 10", "--fps 120 --ppd 120 --peak-nits 700",
                              "--ppd 200 --metrics psnr"}) {
    EXPECT_THAT(run(compare(options)).out, AllOf(HasSubstr("psnr_y"), Not(HasSubstr("calibrated"))))
        << options;
  }
  for (const char* options :
       {"--ppd 29", "--ppd 121", "--peak-nits 9", "--display hdr", "--fps 23", "--fps 144"}) {
    EXPECT_THAT(run(compare(options)).out, HasSubstr("outside the model's calibrated range")) << options;
  }
}

}  // namespace
}  // namespace vdmcheck::test
