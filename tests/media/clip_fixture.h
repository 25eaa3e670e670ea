#pragma once

#include <gmock/gmock.h>

#include <string>
#include <string_view>

#include "base/error_message.h"
#include "support/files.h"
#include "support/shell.h"

namespace vdmcheck::test {

// A folder in which FFmpeg makes small clips.
class ClipTest : public testing::Test {
 protected:
  // Encodes moving colour bars. `options` are FFmpeg's, for the output.
  std::filesystem::path make(const std::string& name, std::string_view options, int frames = 3,
                             std::string_view size = "48x32") {
    ffmpeg(dir.path(), fmt::format("-f lavfi -i testsrc=size={}:rate=30 -frames:v {} -strict -1 {} {}", size,
                                   frames, options, quote("file:" + name)));
    return dir / name;
  }

  std::filesystem::path convert(const std::string& from, const std::string& to,
                                std::string_view options = "") {
    ffmpeg(dir.path(), fmt::format("-i {} -strict -1 {} {}", from, options, to));
    return dir / to;
  }

  TempDir dir;
};

// The message of the Error that `action` throws.
template <class Action>
std::string error_of(Action action) {
  const std::string message = error_message(action);
  return message.empty() ? "nothing was thrown" : message;
}

}  // namespace vdmcheck::test
