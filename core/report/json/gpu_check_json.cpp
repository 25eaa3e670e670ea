#include <nlohmann/json.hpp>

#include "device/gpu_check.h"
#include "report/json/documents.h"
#include "results/json_parts.h"

namespace vdmcheck {
namespace {

Json trial_object(const GpuTrial& trial) {
  return {{"agrees", trial.agrees()},
          {"difference", trial.difference},
          {"tolerance", trial.tolerance},
          {"gl_seconds", trial.gl_seconds},
          {"cpu_seconds", trial.cpu_seconds},
          {"passes", trial.cost.passes},
          {"texture_bytes", trial.cost.texture_bytes},
          {"buffer_bytes", trial.cost.buffer_bytes},
          {"uploaded_bytes", trial.cost.uploaded_bytes},
          {"read_bytes", trial.cost.read_bytes},
          {"waits", trial.cost.waits}};
}

}  // namespace

std::string gpu_check_json(const GpuCheck& check) {
  Json document = {{"schema", kJsonSchema},           {"status", check.agrees() ? "pass" : "fail"},
                   {"gl_device", check.renderer},     {"software", check.is_software},
                   {"cpu_device", check.simd_target}, {"width", check.size.width},
                   {"height", check.size.height},     {"frames", check.frames}};
  for (const GpuTrial& trial : check.trials) document["analyses"][trial.name] = trial_object(trial);
  return serialise(document);
}

}  // namespace vdmcheck
