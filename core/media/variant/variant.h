#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "image/variation.h"
#include "media/source.h"

// A copy of a file in which only the samples have moved. Its format, headers and tags stay as they are.
namespace vdmcheck {

// What the file itself may not say.
struct VariantSource {
  std::filesystem::path path;  // a file, or a numbered sequence
  std::optional<RawFormat> raw;
  bool is_interlaced = false;
};

// Whether it is y4m, raw video, PNG or PNM.
bool can_be_varied(const VariantSource& source);

// Under its own name, in a folder that exists. Throws Error, naming the file.
void write_variant(const VariantSource& source, Variation variation, const std::filesystem::path& folder);

// These take and give a whole file.
std::string png_variant(std::string_view file, Variation variation);
std::string netpbm_variant(std::string_view file, Variation variation);

}  // namespace vdmcheck
