#pragma once

#include <optional>
#include <vector>

#include "image/frame.h"
#include "image/place.h"

namespace vdmcheck {

// Luma or green on a coarse grid, with a mean of 0 and a length of 1, so that any two formats and sizes
// compare.
std::vector<double> thumbnail_of(const Frame& frame, std::optional<Place> window = std::nullopt);

// 1 less their correlation.
double unlikeness(const std::vector<double>& one, const std::vector<double>& other);

}  // namespace vdmcheck
