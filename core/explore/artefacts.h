#pragma once

#include <array>
#include <span>
#include <string_view>

#include "image/frame.h"

// Artefacts of coding, imitated. Each grows smoothly with its strength, from none at 0.
namespace vdmcheck::explore {

// In the order in which they are added.
enum class Artefact { blur, noise, chroma, blocking, banding };
constexpr size_t kArtefacts = 5;

struct ArtefactInfo {
  Artefact artefact;
  std::string_view name;
  std::string_view label;
  std::string_view unit;
  double most;
  double step;
};

std::span<const ArtefactInfo, kArtefacts> artefact_table();

using Strengths = std::array<double, kArtefacts>;

// Its noise is the same for one `index` every time. It works in the caller's TBB arena.
Frame with_artefacts(const Frame& frame, const Strengths& strengths, int index);

}  // namespace vdmcheck::explore
