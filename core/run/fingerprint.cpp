#include "run/fingerprint.h"

#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "media/video/sequence.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

// A smaller file is read each time, as it could be rewritten within one tick of the file system's clock.
constexpr uintmax_t kLeastBytesRemembered = 1 << 20;

// Values that the cases of a run share, each worked out once.
class SharedValues {
 public:
  template <class Make>
  std::string get(const std::string& key, Make make) {
    std::unique_lock all(mutex_);
    Entry& entry = entries_[key];
    all.unlock();
    const std::lock_guard one(entry.mutex);
    if (!entry.value) entry.value = make();
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<std::string> value;
  };

  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

std::string hex_digest(XXH128_hash_t hash) {
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

// It changes whenever the file is written or replaced.
std::string file_stamp(const fs::path& path) {
  struct stat state {};
  if (::stat(path.c_str(), &state) != 0) throw Error("{}: it is missing", path.string());
  return fmt::format("{} {} {} {}.{}", path.string(), state.st_ino, state.st_size, state.st_ctim.tv_sec,
                     state.st_ctim.tv_nsec);
}

std::string read_digest(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (XXH3_128bits_reset(state.get()) != XXH_OK) throw std::bad_alloc();
  std::vector<char> block(1 << 16);
  while (file.read(block.data(), std::ssize(block)).gcount() > 0) {
    XXH3_128bits_update(state.get(), block.data(), file.gcount());
  }
  if (!file.eof()) throw Error("{}: cannot read", path.string());
  return hex_digest(XXH3_128bits_digest(state.get()));
}

std::string content_digest(const fs::path& path) {
  static SharedValues digests;
  // This throws on all but a regular file, so no pipe is drained.
  if (fs::file_size(path) < kLeastBytesRemembered) return read_digest(path);
  return digests.get(file_stamp(path), [&] { return read_digest(path); });
}

bool is_plain_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::optional<fs::path> find_program(std::string_view word, const fs::path& folder) {
  std::vector<std::string_view> places = {""};
  if (word.find('/') == std::string_view::npos) {
    const char* path = std::getenv("PATH");
    places = split(path != nullptr ? path : "/bin:/usr/bin", ':');
  }
  for (const std::string_view place : places) {
    const fs::path file = folder / place / word;
    if (is_plain_file(file) && ::access(file.c_str(), X_OK) == 0) return file;
  }
  return std::nullopt;
}

// What `ldd` prints; of a script or a static program, that names no library.
std::string library_listing(const fs::path& program, Process process) {
  static SharedValues listings;
  return listings.get(file_stamp(program) + process.folder.string(), [&] {
    process.arguments = {"ldd", program.string()};
    process.log.replace_filename(".libraries.log");
    const std::optional<std::string> fault = run_process(process);
    std::string listing = read_file(process.log);
    remove_file(process.log);
    if (fault && listing.empty()) throw Error("ldd {}", *fault);
    return listing;
  });
}

// The words of an argument that may be a line for a shell.
std::string spaced_out(std::string argument) {
  const auto separates = [](char letter) {
    return std::string_view("\t\n;&|()'\"`").find(letter) != std::string_view::npos;
  };
  std::replace_if(argument.begin(), argument.end(), separates, ' ');
  return argument;
}

template <class T>
std::string optional_text(const std::optional<T>& value) {
  if (!value) return "none";
  if constexpr (std::is_enum_v<T>) {
    return std::to_string(static_cast<int>(*value));
  } else {
    return fmt::format("{}", *value);
  }
}

}  // namespace

std::string content_hash(const fs::path& path) {
  try {
    if (!is_sequence(path)) return content_digest(path);
    std::string parts;
    for (const fs::path& file : sequence_files(path)) parts += content_digest(file);
    return hex_digest(XXH3_128bits(parts.data(), parts.size()));
  } catch (const std::exception&) {
    return "";
  }
}

void Fingerprint::add_text(std::string_view text) {
  parts_ += fmt::format("{}:{}", text.size(), text);
}

void Fingerprint::add_file(const fs::path& path) {
  add_text(path.string());
  add_content(path);
}

void Fingerprint::add_content(const fs::path& path) {
  const std::string hash = content_hash(path);
  add_text(path.filename().string());
  add_text(hash);
  complete_ = complete_ && !hash.empty();
}

void Fingerprint::add_declared(const Input& input) {
  // Bound by position, so that a new member does not compile until it is added here.
  const auto& [size, pix_fmt, rate, colour, scan, crop, grain] = input.declared;
  const auto& [matrix, range, primaries, curve, siting, profile, unsupported] =
      colour;  // no user declares the last two
  add_text(size ? fmt::format("{}x{}", size->width, size->height) : "");
  const auto add_all = [this](const auto&... values) { (add_text(optional_text(values)), ...); };
  add_text(crop ? crop_text(*crop) : "");
  add_all(pix_fmt, rate, scan, grain, input.frames.count, matrix, range, primaries, siting);
  add_text(curve ? fmt::format("{} {}", static_cast<int>(curve->transfer), curve->gamma) : "");
  add_text(std::to_string(input.frames.first));
}

void Fingerprint::add_options(const MeasureOptions& options) {
  const auto& [name, pixels_per_degree, peak_nits, black_nits] = options.display;
  const auto& [block, range] = options.search;
  add_text(fmt::format("{} {} {} {} {} {} {} {} {}", name, pixels_per_degree, peak_nits, black_nits,
                       options.display_is_default, block, range, static_cast<int>(options.model),
                       optional_text(options.scale)));
  add_text(fmt::format("{} {}", options.probes, static_cast<int>(options.pair_by)));
  for (const Analysis analysis : options.analyses) add_text(std::to_string(static_cast<int>(analysis)));
}

void Fingerprint::add_command(const Process& process) {
  add_text(process.folder.string());
  for (const std::string& argument : process.arguments) {
    add_text(argument);
    // "preset.cfg", or "--config=preset.cfg".
    for (const std::string& name : {argument, argument.substr(argument.find('=') + 1)}) {
      const fs::path file = process.folder / name;
      if (file.parent_path() != process.log.parent_path() && is_plain_file(file)) add_file(file);
    }
    const std::string line = spaced_out(argument);
    std::vector<std::string_view> words = split(line, ' ');
    if (line != argument || words.size() > 1) words.push_back(argument);
    for (const std::string_view word : words) {
      const std::optional<fs::path> program = find_program(word, process.folder);
      if (program && program->parent_path() != process.log.parent_path()) add_program(*program, process);
    }
  }
}

void Fingerprint::add_program(const fs::path& program, const Process& process) {
  add_file(program);
  try {
    const std::string listing = library_listing(program, process);
    // "libx264.so.164 => /usr/lib/libx264.so.164 (0x7f...)". Stamps serve, as FFmpeg has some 200 of these.
    constexpr std::string_view kArrow = " => ";
    for (std::string_view line : split(listing, '\n')) {
      const size_t address = line.rfind(" (0x");
      if (address == std::string_view::npos || line.find('/') == std::string_view::npos) continue;
      line = line.substr(0, address);
      if (const size_t arrow = line.find(kArrow); arrow != std::string_view::npos) {
        line.remove_prefix(arrow + kArrow.size());
      }
      add_text(file_stamp(process.folder / trim(line)));
    }
  } catch (const Error&) {
    complete_ = false;
  }
}

std::string Fingerprint::digest() const {
  return complete_ ? hex_digest(XXH3_128bits(parts_.data(), parts_.size())) : "";
}

}  // namespace vdmcheck
