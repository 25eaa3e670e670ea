#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <vector>

#include "media/source.h"

namespace vdmcheck {

// Whether no file has this name, and its last part holds one number, written "%d" or like "%04d".
bool is_sequence(const std::filesystem::path& path);

// In order, from the lowest number. Throws Error if there are none, or if a number is left out.
std::vector<std::filesystem::path> sequence_files(const std::filesystem::path& pattern);

using OpenPicture = std::function<std::unique_ptr<Source>(const std::filesystem::path&)>;

// A frame from each file. One is open at a time.
std::unique_ptr<Source> open_sequence(std::vector<std::filesystem::path> files, OpenPicture open);

}  // namespace vdmcheck
