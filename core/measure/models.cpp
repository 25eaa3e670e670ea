#include "measure/models.h"

#include <array>

#include "jnd/jnd.h"
#include "jnd2/jnd2.h"
#include "vdm/vdm.h"

namespace vdmcheck {
namespace {

constexpr auto kModels = std::to_array<ModelInfo>({
    {.model = Model::jnd,
     .name = "jnd",
     .version = jnd::kModelVersion,
     .sees_colour = true,
     .sees_time = true,
     .resamples_fine_pixels = false},
    {.model = Model::vdm,
     .name = "vdm",
     .version = vdm::kModelVersion,
     .sees_colour = false,
     .sees_time = false,
     .resamples_fine_pixels = true},
    {.model = Model::jnd2,
     .name = "jnd2",
     .version = jnd2::kModelVersion,
     .sees_colour = true,
     .sees_time = true,
     .resamples_fine_pixels = false},
});

}  // namespace

std::span<const ModelInfo> model_table() {
  return kModels;
}

const ModelInfo& info(Model model) {
  return kModels[static_cast<size_t>(model)];
}

}  // namespace vdmcheck
