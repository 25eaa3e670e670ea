#include <dlfcn.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <functional>
#include <numeric>
#include <random>
#include <thread>

#include "base/error_message.h"
#include "device/choice.h"
#include "gl/shared_context.h"
#include "support/files.h"
#include "support/shell.h"

namespace vdmcheck::gl {
namespace {

using test::shared_context;
using GlContext = test::GlTest;
using GlTexture = test::GlTest;
using GlBuffer = test::GlTest;
using GlProgram = test::GlTest;

void expect_error(const std::function<void()>& action, const std::string& part) {
  EXPECT_PRED_FORMAT2(testing::IsSubstring, part, test::error_message(action));
}

Program& scale_program(Context& context) {
  context.add_source("test/scale.glsl", R"(
    layout(local_size_x = 8, local_size_y = 4) in;
    uniform usampler2D source;
    writeonly uniform image2D result;
    uniform float gain;
    uniform float unused;
    layout(std430) buffer Total { uint total; };
    void main() {
      const ivec2 at = ivec2(gl_GlobalInvocationID.xy);
      if (any(greaterThanEqual(at, imageSize(result)))) return;
      const uint code = texelFetch(source, at, 0).r;
      imageStore(result, at, vec4(gain * float(code)));
      atomicAdd(total, code);
    })");
  return context.program("test/scale.glsl");
}

void expect_scaling_works(Context& context) {
  const Size size{13, 5};
  std::vector<uint8_t> codes(size.area());
  std::iota(codes.begin(), codes.end(), 0);
  Texture source(context, size, Format::kR8ui);
  source.upload(codes);
  const Texture result(context, size, Format::kR32f);
  const Buffer total(context, sizeof(uint32_t));
  scale_program(context).run(
      size, {{"source", source}, {"result", result}, {"gain", 2.0f}, {"unused", 1.0f}, {"Total", total}});

  std::vector<float> expected;
  expected.reserve(codes.size());
  for (const uint8_t code : codes) expected.push_back(2.0f * code);
  EXPECT_EQ(result.read<float>(), expected);
  EXPECT_EQ(total.read<uint32_t>()[0], 64u * 65 / 2);
}

// Runs `check` in a new process, in which no driver has been loaded yet.
void expect_in_new_process(bool (*check)(), const char* stderr_pattern) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(std::_Exit(check() ? 0 : 1), testing::ExitedWithCode(0), stderr_pattern);
}

// A driver may hand out the memory of one that has gone.
TEST_F(GlTexture, AShaderSeesZerosInANewOne) {
  Context& context = shared_context();
  const Size size{136, 280};
  const Texture result(context, size, Format::kR32f);
  Buffer total(context, sizeof(uint32_t));
  for (int round = 0; round < 4; ++round) {
    Texture source(context, size, Format::kR8ui);
    const auto sum = [&] {
      total.clear();
      scale_program(context).run(
          size, {{"source", source}, {"result", result}, {"gain", 1.0f}, {"unused", 1.0f}, {"Total", total}});
      return total.read<uint32_t>()[0];
    };
    EXPECT_EQ(sum(), 0);
    source.upload(std::vector<uint8_t>(size.area(), 1));
    EXPECT_EQ(sum(), size.area());
  }
}

// zink 22.3 fails this unless ZINK_INLINE_UNIFORMS is false.
TEST_F(GlProgram, HeedsAUniformThatSteersABranch) {
  Context& context = shared_context();
  context.add_source("test/branch.glsl", R"(
    layout(local_size_x = 1) in;
    uniform int side;
    layout(std430) buffer Counts { uint counts[2]; };
    void main() {
      if (side == 0) atomicAdd(counts[0], STEP); else atomicMax(counts[1], counts[1] + STEP);
    })");
  const Buffer counts(context, 2 * sizeof(uint32_t));
  std::vector<uint32_t> expected(2);
  std::minstd_rand random(1);
  for (int run = 0; run < 32; ++run) {
    const int step = 1 + static_cast<int>(random() / 7 % 2);
    const int side = static_cast<int>(random() / 7 % 2);
    context.program("test/branch.glsl", {{"STEP", step}}).run({1, 1}, {{"side", side}, {"Counts", counts}});
    expected[side] += step;
  }
  EXPECT_EQ(counts.read<uint32_t>(), expected);
}

TEST_F(GlContext, DescribesItsDevice) {
  EXPECT_NE(shared_context().renderer(), "");
  EXPECT_GE(shared_context().device().max_texture_size, 16384);  // OpenGL 4.3, table 23.53
  EXPECT_TRUE(is_software_renderer("llvmpipe (LLVM 15.0.6, 256 bits)"));
  EXPECT_TRUE(is_software_renderer("virgl (LLVMPIPE (LLVM 15.0.6, 256 bits))"));
  EXPECT_FALSE(is_software_renderer("AMD Radeon RX 6600 (navi23, LLVM 15.0.6, DRM 3.49)"));
}

TEST_F(GlContext, AutoRefusesSoftware) {
  if (!shared_context().is_software()) GTEST_SKIP() << "this machine has a GPU";
  EXPECT_EQ(choose_gpu(BackendChoice::automatic, {.device = "0"}, std::nullopt).context, nullptr);
}

TEST_F(GlContext, ADeviceIsChosenByNumberOrName) {
  const std::string last = list_devices().back();
  const std::string count = std::to_string(list_devices().size());
  EXPECT_EQ(Context(last.substr(1)).renderer(), last);
  EXPECT_EQ(Context("0").renderer(), list_devices().front());
  expect_error([&] { const Context context(count); }, ": " + last);
  expect_error([] { const Context context("no such"); }, "there is no device 'no such'");
}

TEST_F(GlContext, AutoIsSilentAndLoadsNothingWithoutAGpu) {
  for (const char* device : {"/dev/dri", "/dev/nvidiactl", "/dev/dxg"}) {
    if (access(device, F_OK) == 0) GTEST_SKIP() << "this machine has " << device;
  }
  const auto loads_nothing = [] {
    return !choose_gpu(BackendChoice::automatic, {}, std::nullopt).context &&
           dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD) == nullptr;
  };
  expect_in_new_process(loads_nothing, "^$");
}

TEST_F(GlContext, SurvivesAnUnloadableLibEgl) {
  const test::TempDir libraries;
  libraries.write("libEGL.so.1", "");
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  const test::ShellResult result =
      test::shell(libraries.path(), "LD_LIBRARY_PATH=$PWD " + test::quote(self) +
                                        " --gtest_filter=GlContext.DescribesItsDevice");
  EXPECT_EQ(result.status, 1);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "loading EGL and OpenGL: ", result.out);
}

TEST_F(GlContext, ListsWhatWasTriedWithNoDriver) {
  const auto fails = [] {
    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", "", 1);
    try {
      const Context context;
    } catch (const Error& error) {
      return std::fputs(error.what(), stderr) >= 0;
    }
    return false;
  };
  expect_in_new_process(fails, "tried:.*EGL devices: .*GBM.*surfaceless: ");
}

TEST_F(GlContext, SeveralShareAThread) {
  Context first;
  Texture kept(first, {1, 1}, Format::kR32f);
  kept.upload(std::array{7.0f});
  for (int round = 0; round < 2; ++round) {
    Context second;
    const Current held = second.make_current();
    expect_scaling_works(second);
    EXPECT_EQ(kept.read<float>()[0], 7.0f);
  }
}

TEST_F(GlContext, ThreadsMakeTheirOwnAtOnce) {
  std::array<std::jthread, 3> threads;
  for (std::jthread& thread : threads) {
    thread = std::jthread([] {
      Context context;
      expect_scaling_works(context);
    });
  }
}

TEST_F(GlContext, MovesBetweenThreadsUnlessItIsHeld) {
  Context context;
  {
    const Current held = context.make_current();
    std::thread([&] { expect_error([&] { const Buffer buffer(context, 4); }, "another thread"); }).join();
  }
  std::thread([&] { expect_scaling_works(context); }).join();
  expect_scaling_works(context);
}

template <class T>
void expect_round_trip(Format format, int channels) {
  const Size size{7, 3};
  const std::vector<T> zeros(size.area() * channels);
  std::vector<T> texels = zeros;
  std::iota(texels.begin(), texels.end(), T{100});
  Texture first(shared_context(), size, format);
  EXPECT_EQ(first.read<T>(), zeros);
  first.upload(texels);
  Texture second;
  second = std::move(first);
  EXPECT_EQ(second.read<T>(), texels);
}

TEST_F(GlTexture, EveryFormatRoundTripsAtAnOddSize) {
  expect_round_trip<uint8_t>(Format::kR8ui, 1);
  expect_round_trip<uint16_t>(Format::kR16ui, 1);
  expect_round_trip<float>(Format::kR32f, 1);
  expect_round_trip<float>(Format::kRg32f, 2);
  expect_round_trip<float>(Format::kRgba32f, 4);
}

TEST_F(GlTexture, RefusesMisuse) {
  Context& context = shared_context();
  Texture texture(context, {2, 2}, Format::kR16ui);
  expect_error([&] { texture.upload(std::array<uint8_t, 4>{}); }, "4 bytes were given for a texture of 8");
  expect_error([&] { texture.read<float>(); }, "2-byte channels");
  expect_error(
      [&] {
        Texture(context, {context.device().max_texture_size + 1, 1}, Format::kR8ui);
      },
      "pixels a side");
  expect_error([] { Texture().read<float>(); }, "empty texture");
}

TEST_F(GlBuffer, WritesReadsAndClears) {
  Buffer buffer(shared_context(), 3 * sizeof(int));
  buffer.write(std::array{5, 6}, sizeof(int));
  EXPECT_EQ(buffer.read<int>(), (std::vector{0, 5, 6}));
  EXPECT_EQ(buffer.read<int>(1, 2 * sizeof(int)), std::vector{6});
  expect_error([&] { buffer.read<int>(4); }, "do not fit");
  buffer.clear();
  EXPECT_EQ(buffer.read<int>(), (std::vector{0, 0, 0}));
}

TEST_F(GlProgram, TakesEveryKindOfArgumentAndDefine) {
  Context& context = shared_context();
  context.add_source("test/kinds.glsl", R"(
    layout(local_size_x = 1) in;
    uniform mat3 matrix;
    uniform vec3 vector;
    uniform ivec2 size, shift;
    uniform bool flag;
    uniform float taps[3];
    uniform sampler2D levels[2];
    layout(std430) buffer Result { float result[]; };
    void main() {
      result[0] = (matrix * vector).x;
      result[1] = float(size.y + shift.x + int(flag));
      result[2] = taps[2];
      result[3] = texelFetch(levels[1], ivec2(0), 0).r - texelFetch(levels[0], ivec2(0), 0).r;
      result[4] = -THIRD;
      result[5] = TABLE[INDEX];
    })");
  std::vector<Texture> levels;
  for (const float value : {1.0f, 10.0f})
    levels.emplace_back(context, Size{1, 1}, Format::kR32f).upload(std::array{value});
  const Buffer result(context, 6 * sizeof(float));
  const std::array taps{0.25f, 0.5f, 0.75f};
  context.program("test/kinds.glsl", {{"THIRD", -1.0f / 3}, {"TABLE", taps}, {"INDEX", 1}})
      .run({1, 1}, {{"matrix", Matrix3{{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}}},
                    {"vector", Vector3{1, 10, 100}},
                    {"size", Size{3, 4}},
                    {"shift", {20, 30}},
                    {"flag", true},
                    {"taps", taps},
                    {"levels", levels},
                    {"Result", result}});
  EXPECT_EQ(result.read<float>(), (std::vector<float>{321, 25, 0.75f, 9, 1.0f / 3, 0.5f}));
}

TEST_F(GlProgram, IsCompiledOnceForEachListOfDefines) {
  Context& context = shared_context();
  context.add_source("test/group.glsl", "layout(local_size_x = WIDTH) in; void main() {}");
  const Program& four = context.program("test/group.glsl", {{"WIDTH", 4}});
  EXPECT_EQ(&context.program("test/group.glsl", {{"WIDTH", 4}}), &four);
  EXPECT_EQ(context.program("test/group.glsl", {{"WIDTH", 8}}).group_size(), (Size{8, 1}));
  expect_error([&] { four.run({-8, 1}, {}); }, "invalid value while running test/group.glsl");
}

TEST_F(GlProgram, RefusesWrongArguments) {
  Context& context = shared_context();
  const Texture codes(context, {1, 1}, Format::kR8ui);
  const Texture floats(context, {1, 1}, Format::kR32f);
  const Buffer total(context, 4);
  const auto expect_refusal = [&](std::vector<Argument> arguments, const std::string& part) {
    arguments.insert(arguments.end(), {{"result", floats}, {"Total", total}});
    expect_error([&] { scale_program(context).run({1, 1}, arguments); }, "test/scale.glsl: " + part);
  };
  expect_refusal({{"source", codes}}, "'gain' is not set");
  expect_refusal({{"source", codes}, {"gian", 1.0f}}, "there is no uniform or buffer 'gian'");
  expect_refusal({{"source", codes}, {"gain", 1}}, "'gain' needs floats");
  expect_refusal({{"source", codes}, {"gain", {1.0f, 2.0f}}}, "'gain' needs 1 floats, not 2");
  expect_refusal({{"source", codes}, {"gain", 1.0f}, {"gain", 2.0f}}, "'gain' is set twice");
  expect_refusal({{"source", floats}, {"gain", 1.0f}}, "'source' needs a texture of integers");
  expect_refusal({{"source", Texture()}, {"gain", 1.0f}}, "'source' is empty");
}

TEST_F(GlProgram, IncludesEachFileOnceAndLocatesErrors) {
  Context& context = shared_context();
  context.add_source("test/part.glsl", "#include \"whole.glsl\"\nfloat part() {\n  return VALUE;\n}\n");
  context.add_source("test/whole.glsl", R"(#if 0
    #include "part.glsl"
    #endif
    #include "part.glsl"
    #include "test/part.glsl"
    layout(local_size_x = 2) in;
    void main() { part() + TERM; })");
  context.add_source("test/lost.glsl", "\n#include \"nowhere.glsl\"");
  EXPECT_EQ(context.program("test/whole.glsl", {{"VALUE", 1.0f}, {"TERM", 1}}).group_size().width, 2);
  expect_error([&] { context.program("test/whole.glsl", {{"TERM", 1}}); }, "test/part.glsl:3:");
  expect_error([&] { context.program("test/whole.glsl", {{"VALUE", 1.0f}}); }, "test/whole.glsl:7:");
  expect_error([&] { context.program("test/lost.glsl"); },
               "test/lost.glsl:2: there is no shader 'nowhere.glsl'");
}

}  // namespace
}  // namespace vdmcheck::gl
