// Holds every program to the GLSL specification, which one driver's compiler cannot. The programs are
// those that the analyses themselves ask a driver for.

#include <gmock/gmock.h>

#include <algorithm>

#include "gl/idle_driver.h"
#include "gl/sort.h"
#include "measure/device.h"
#include "support/files.h"
#include "support/shell.h"

namespace vdmcheck::test {
namespace {

using Programs = std::vector<gl::ShaderText>;

// The density decides which bands there are, what masks each, and how many taps the optics have.
void run_models(Device& device) {
  for (const double pixels_per_degree : {4, 7, 12, 20, 33, 45, 60, 90, 120, 300, 1000}) {
    for (const double frames_per_second : {0, 30}) {
      const Signal signal{{16, 16}, {ColourFamily::ycbcr, 8, 1, 1}};
      const Frame frame(signal.size, signal.format);
      for (const ModelInfo& kind : model_table()) {
        const auto model = device.make_model(
            kind.model, {signal, signal, {"", pixels_per_degree, 100, 0.1}, frames_per_second});
        model->push(frame, frame);
        model->read_stages();
      }
    }
  }
}

Programs every_program() {
  IdleContext gpu;
  std::unique_ptr<gl::Context> context = gpu.open();
  for (int count = 2; count <= 1 << 16; count *= 2) {
    gl::Buffer items(*context, count * sizeof(gl::SortItem));
    gl::sort(*context, items, count);
  }
  Device device(std::move(context));
  run_models(device);
  for (const int block : {8, 16}) {
    for (int range = 1; range <= motion::kMaxRange; ++range) device.make_matcher({block, range});
  }
  return gpu.driver.compiled;
}

// The validator's errors and warnings, with the files and lines that they came from.
std::string complaints_about(const Programs& programs) {
  const TempDir folder;
  for (size_t i = 0; i < programs.size(); ++i) folder.write(fmt::format("{}.comp", i), programs[i].text());
  const auto complaint = [&](const std::string& files) {
    const ShellResult result = shell(folder.path(), "glslangValidator " + files);
    const bool clean = result.status == 0 && result.out.find("WARNING") == std::string::npos;
    return clean ? "" : fmt::format("{}{}exit status {}", result.out, result.err, result.status);
  };
  // One run for all is far quicker, but its log cannot be traced.
  std::string of_all = complaint("*.comp");
  for (size_t i = 0; !of_all.empty() && i < programs.size(); ++i) {
    const std::string log = complaint(fmt::format("{}.comp", i));
    if (!log.empty()) return programs[i].locate(log);
  }
  return of_all;
}

TEST(Shaders, EveryFileIsInSomeProgram) {
  const Programs programs = every_program();
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(VDMCHECK_SHADERS)) {
    if (entry.path().extension() != ".glsl") continue;
    ++files;
    const std::string name = entry.path().lexically_relative(VDMCHECK_SHADERS);
    EXPECT_TRUE(std::ranges::any_of(programs, [&](const auto& program) { return program.holds(name); }))
        << name << " is in no validated program";
  }
  EXPECT_GT(files, 0);
}

class Glslang : public testing::Test {
 protected:
  void SetUp() override {
    if (shell(".", "command -v glslangValidator").status != 0)
      GTEST_SKIP() << "glslangValidator is not installed (Debian's glslang-tools has it)";
  }
};

TEST_F(Glslang, AcceptsEveryProgram) {
  const Programs programs = every_program();
  RecordProperty("programs", static_cast<int>(programs.size()));
  EXPECT_EQ(complaints_about(programs), "");
}

TEST_F(Glslang, RefusesWhatIsNewerThanGlsl430AndSaysWhere) {
  const gl::ShaderSources sources = {{"good.glsl", "layout(local_size_x = 2) in;\nvoid main() {}"},
                                     {"newer.glsl", "void main() {}\nlayout(local_size_x = 1 + 1) in;"}};
  EXPECT_THAT(complaints_about({{sources, "good.glsl", {}}, {sources, "newer.glsl", {}}}),
              testing::HasSubstr("newer.glsl:2:"));
}

}  // namespace
}  // namespace vdmcheck::test
