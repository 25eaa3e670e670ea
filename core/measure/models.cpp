#include "measure/models.h"

#include <algorithm>
#include <array>

#include "jnd/jnd.h"
#include "jnd2/jnd2.h"
#include "jnd3/parameters.h"
#include "vdm/vdm.h"

namespace vdmcheck {
namespace {

constexpr auto kModels = std::to_array<ModelInfo>({
    {.model = Model::jnd,
     .name = "jnd",
     .version = jnd::kModelVersion,
     .sees_colour = true,
     .sees_time = true,
     .resamples_fine_pixels = false,
     .rd = {{1.65, 0.34, 0.16}, {1.3, 0.33, 0.12}, 1, 1.05}},
    {.model = Model::vdm,
     .name = "vdm",
     .version = vdm::kModelVersion,
     .sees_colour = false,
     .sees_time = false,
     .resamples_fine_pixels = true,
     .rd = {{1.8, 0.55, 0.25}, {1.23, 0.3, 0.14}, 1.6, 2.5}},
    {.model = Model::jnd2,
     .name = "jnd2",
     .version = jnd2::kModelVersion,
     .sees_colour = true,
     .sees_time = true,
     .resamples_fine_pixels = false,
     .rd = {{2.15, 0.42, 0.2}, {1.65, 0.42, 0.55}, 1.6, 1.8}},
    {.model = Model::jnd3,
     .name = "jnd3",
     .version = jnd3::kModelVersion,
     .sees_colour = true,
     .sees_time = true,
     .resamples_fine_pixels = false,
     .rd = {{2.1, 0.5, 0.15}, {1.7, 0.33, 0.17}, 1, 1.05}},
});

}  // namespace

std::span<const ModelInfo> model_table() {
  return kModels;
}

std::optional<Model> find_model(std::string_view name) {
  const auto* row = std::ranges::find(kModels, name, &ModelInfo::name);
  return row != kModels.end() ? std::optional(row->model) : std::nullopt;
}

const ModelInfo& info(Model model) {
  return kModels[static_cast<size_t>(model)];
}

}  // namespace vdmcheck
