#include "device/trust.h"

#include "base/environment.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"

namespace vdmcheck {
namespace {

// A kept answer is the lines that name what was checked, and then one of these.
constexpr std::string_view kAgrees = "agrees\n";
constexpr std::string_view kDisagrees = "disagrees\n";

std::optional<bool> recall(const std::filesystem::path& file, const std::string& subject) {
  try {
    const std::string kept = read_file(file);
    if (kept == subject + std::string(kAgrees)) return true;
    if (kept == subject + std::string(kDisagrees)) return false;
  } catch (const Error&) {
    // It was never checked.
  }
  return std::nullopt;
}

void remember(const std::filesystem::path& file, const std::string& subject, bool agrees) {
  try {
    write_output(file, subject + std::string(agrees ? kAgrees : kDisagrees));
  } catch (const Error&) {
    // It costs only another check.
  }
}

}  // namespace

std::optional<std::filesystem::path> cache_folder() {
  if (const auto cache = environment("XDG_CACHE_HOME"); cache && cache->starts_with('/'))
    return std::filesystem::path(*cache) / "vdmcheck";
  if (const auto home = environment("HOME")) return std::filesystem::path(*home) / ".cache/vdmcheck";
  return std::nullopt;
}

std::optional<std::string> why_not_trusted(const gl::DeviceInfo& device,
                                           const std::optional<std::filesystem::path>& folder,
                                           const std::function<GpuCheck()>& check) {
  const std::string subject =
      fmt::format("vdmcheck {}\n{}\n{}\n", VDMCHECK_VERSION, device.renderer, device.driver);
  const std::string name = fmt::format("gpu-{:016x}.txt", stable_hash(subject));
  std::optional<bool> agrees = folder ? recall(*folder / name, subject) : std::nullopt;
  if (!agrees) {
    try {
      agrees = check().agrees();
    } catch (const Error& error) {
      return fmt::format("{} failed its check: {}", device.renderer, error.what());
    }
    if (folder) remember(*folder / name, subject, *agrees);
  }
  if (*agrees) return std::nullopt;
  return fmt::format("{} does not agree with it: see 'vdmcheck check-gpu'", device.renderer);
}

}  // namespace vdmcheck
