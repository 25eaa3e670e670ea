// The other ways to take vdmcheck in. A subproject is only configured here: scripts/adoption builds one.

#include "package/project.h"

namespace vdmcheck::test {
namespace {

class Adoption : public UserProject {
 protected:
  void SetUp() override { copy_in("corpora/toy-codec"); }

  // The worse encoder still keeps the suite's limit, so only a recorded baseline can fail it.
  void expect_working_gate(const std::string& record, const std::string& check) const {
    succeeds(record);
    EXPECT_HAS(succeeds(check), "PASS   ramp");
    succeeds("sed -i 's/kStep = 4/kStep = 8/' 'my project/posterise.cpp'");
    EXPECT_HAS(fails(check), "FAIL   ramp");
  }

  static std::string on_path(std::string_view command) {
    return fmt::format("PATH=\"$PWD/the package/bin:$PATH\" {}", command);
  }
};

TEST_F(Adoption, AMakefileRunsAGate) {
  install();
  expect_working_gate(on_path("make -C 'my project' baseline"), on_path("make -C 'my project' check"));
}

TEST_F(Adoption, MesonRunsAGate) {
  if (!has_program("meson")) GTEST_SKIP() << "Meson is not installed";
  install();
  succeeds(on_path("meson setup 'my build' 'my project'"));
  expect_working_gate("meson compile -C 'my build' baseline", "meson test -C 'my build' --verbose");
}

TEST_F(Adoption, OnlyExploreLoadsTheServerAndFindsItInTheMovedPackage) {
  install();
  EXPECT_LACKS(succeeds("ldd 'the package/bin/vdmcheck'"), "httplib");
  const std::string first_line = succeeds(on_path(R"(sh -c 'mkfifo out
    vdmcheck explore "$0" "$0" >out 2>&1 &
    head -n 1 out; kill $!; wait' 'my project/ramp.y4m')"));
  if (first_line.find("without libcpp-httplib") != std::string::npos) GTEST_SKIP() << first_line;
  EXPECT_HAS(first_line, "http://127.0.0.1:");
}

TEST_F(Adoption, TheManualShowsTheseVeryBuildFiles) {
  const std::string manual = slurp(SOURCE_FOLDER "/docs/install.md");
  EXPECT_HAS(manual, "```make\n" + slurp(source("Makefile")) + "```");
  EXPECT_HAS(manual, "```meson\n" + slurp(source("meson.build")) + "```");
}

TEST_F(Adoption, TheDebNamesWhatItLoadsAndRunsAGate) {
  if (!has_program("dpkg-shlibdeps")) GTEST_SKIP() << "dpkg-dev is not installed";
  succeeds(fmt::format("{} --config {} -C {} -B \"$PWD\"", quote(CPACK),
                       quote(BUILD_FOLDER "/CPackConfig.cmake"), quote(CONFIGURATION)));
  const std::string deb = "vdmcheck_" PACKAGE_VERSION "_*.deb";
  succeeds(fmt::format("dpkg-deb --extract {} root && mv root/usr 'the package'", deb));
  EXPECT_HAS(slurp(folder_ / "the package/share/doc/vdmcheck/copyright"), "MIT License");

  const std::string depends = succeeds(fmt::format("dpkg-deb --field {} Depends", deb));
  EXPECT_HAS(depends, "libtbb");
  EXPECT_LACKS(depends, "libegl");
  // The program holds each name that it gives to dlopen(): libavformat.so.59 is in libavformat59.
  for (const char* library : {"libavformat", "libswscale"}) {
    const std::string package = succeeds(fmt::format(
        R"(grep -aoE '{}\.so\.[0-9]+' 'the package/bin/vdmcheck' | head -n 1 | sed 's/\.so\.//' | tr '\n' ,)",
        library));
    EXPECT_HAS(package, library);
    EXPECT_HAS(depends, package);
  }
  const std::string recommends = succeeds(fmt::format("dpkg-deb --field {} Recommends", deb));
  EXPECT_EQ(recommends.find("libegl1") != std::string::npos, BUILT_WITH_GL) << recommends;

  write("CMakeLists.txt", R"(
    cmake_minimum_required(VERSION 3.22)
    project(user LANGUAGES NONE)
    find_package(vdmcheck REQUIRED)
    enable_testing()
    vdmcheck_add_suite(quality.toml VARS encoder=${CMAKE_SOURCE_DIR}/posterise))");
  succeeds(configure());
  EXPECT_HAS(slurp(built("CMakeCache.txt")), "the package/share/cmake/vdmcheck");
  const std::string make = "make -C 'my project' && ";
  expect_working_gate(make + build("--target vdmcheck-baseline"), make + ctest("--verbose"));
}

using Library = UserProject;

TEST_F(Library, TheExampleBuildsAndPassesAgainstTheMovedPackage) {
  install();
  copy_in("corpora/unit-test");
  succeeds(configure("-G Ninja -DCMAKE_CXX_COMPILER=" + quote(COMPILER) +
                     " -DCMAKE_CXX_FLAGS='-Wall -Wextra -Werror'"));
  succeeds(build());
  EXPECT_HAS(succeeds(ctest("--verbose")), "ok      PQR");
  EXPECT_HAS(succeeds("ldd 'my build/encoder_test' | grep vdmcheck_core"), "/the package/");
}

class Subproject : public UserProject {
 protected:
  void SetUp() override {
    copy_in("corpora/toy-codec");
    copy_in("corpora/unit-test");
    copy_in("tests/package/host");
  }

  static std::string configure_with_vdmcheck(std::string_view options) {
    return configure(
        fmt::format("-DFOLDER={} -DVDMCHECK_GL={} {}", quote(SOURCE_FOLDER), BUILT_WITH_GL, options));
  }

  std::string cmake_settings() const {
    return succeeds("grep -E '^(CMAKE|CPACK|BUILD)_' 'my build/CMakeCache.txt' | grep -v :INTERNAL=");
  }
};

TEST_F(Subproject, LeavesTheHostAsItWas) {
  succeeds(configure());
  const std::string settings = cmake_settings();
  EXPECT_LACKS(succeeds(configure_with_vdmcheck("")), "Warning");
  EXPECT_EQ(cmake_settings(), settings);

  EXPECT_FALSE(fs::exists(built("compile_commands.json")));
  EXPECT_FALSE(fs::exists(built("CPackConfig.cmake")));
  fails("grep -r --include=cmake_install.cmake 'file(INSTALL' 'my build'");
  EXPECT_HAS(fails(ctest()), "2 tests failed out of 2\n");

  const std::string encoder = succeeds("ninja -C 'my build' -t commands posterise");
  EXPECT_HAS(encoder, "-std=gnu++11");
  for (const char* ours : {" -O3", " -w ", "-Wshadow", "NDEBUG"}) EXPECT_LACKS(encoder, ours);
}

TEST_F(Subproject, IsBuiltOptimisedAndInItsOwnFolderWhateverTheHostAsks) {
  succeeds(configure_with_vdmcheck("-G 'Ninja Multi-Config'"));
  const std::string commands = "ninja -C 'my build' -f build-Debug.ninja -t commands all";
  const std::string compile = succeeds(commands + " | grep -m 1 ' -c .*core/base'");
  EXPECT_HAS(compile, "-Werror=old-style-cast -O3 -g0 -DNDEBUG -fno-fast-math -fexceptions -frtti -w ");
  EXPECT_LACKS(compile, "my build/include");
  EXPECT_HAS(succeeds(commands + " | grep -o ' -o [^ ]*/vdmcheck '"), " -o vdmcheck/bin/Debug/vdmcheck ");
  fails(commands + " | grep -E ' bin/[^ ]*vdmcheck'");
}

}  // namespace
}  // namespace vdmcheck::test
