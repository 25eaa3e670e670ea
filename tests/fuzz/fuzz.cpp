// libFuzzer's entry, for the parser that VDMCHECK_FUZZ_TARGET names. An Error is the right answer to bad
// input; anything else that ends a run is a finding.

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>

#include "base/files.h"
#include "base/names.h"
#include "pair/open.h"
#include "pair/raw_name.h"
#include "rank/pairs.h"
#include "results/results.h"
#include "run/score.h"
#include "suite/suite.h"

namespace vdmcheck {
namespace {

using std::filesystem::path;
using Parser = void (*)(const path&);

// Those readers that are ours, or that we steer. FFmpeg has fuzzers of its own.
void read_clip(const path& file) {
  constexpr int64_t kMostPixels = 1 << 16;
  constexpr int kMostFrames = 1000;  // a few bytes may rightly hold a picture for many more
  Clip clip = open_clip({file});
  Frame frame;
  while (clip.description().size.area() <= kMostPixels && clip.frames_read() < kMostFrames &&
         clip.read(frame)) {
  }
}

// The parsers of a few words: a raw file's name, and another program's score.
void read_words(const path& file) {
  const std::string text = read_file(file);
  read_raw_name(text);
  const std::array after{text.substr(0, 2)};
  read_score(text, std::span(after).first(text.size() % 2));
}

constexpr auto kParsers = std::to_array<Named<Parser>>({
    {"still", read_clip},
    {"video", read_clip},
    {"words", read_words},
    {"suite", [](const path& file) { used_variables(read_suite(file)); }},
    {"baseline", [](const path& file) { read_baseline(file); }},
    {"table", [](const path& file) { read_pairs(file); }},
    {"results", [](const path& file) { read_results(file); }},
});

}  // namespace
}  // namespace vdmcheck

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace vdmcheck;
  static const char* const name = std::getenv("VDMCHECK_FUZZ_TARGET");
  static const Parser parse = find_named("target", name != nullptr ? name : "", kParsers).value;
  static const int file = memfd_create("input", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size)) std::abort();
  try {
    parse(fmt::format("/proc/self/fd/{}", file));
  } catch (const Error&) {
  }
  return 0;
}
