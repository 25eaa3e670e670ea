#include "measure/capabilities.h"

#include "base/error.h"
#include "measure/backend.h"
#include "media/formats.h"

namespace vdmcheck {

Capabilities capabilities() {
  Capabilities found;
  found.simd_target = Device(BackendChoice::cpu).name();
  for (const ModelInfo& model : model_table())
    found.models.push_back({std::string(model.name), std::string(model.version)});
  found.readers = reader_names();
  try {
    const Device device(BackendChoice::gl);
    found.gl_device = device.name();
    found.gl_is_hardware = device.is_gpu();
  } catch (const Error& error) {
    found.gl_failure = error.what();
  }
  try {
    found.decoders = decoder_names();
  } catch (const Error& error) {
    found.decoder_failure = error.what();
  }
  return found;
}

}  // namespace vdmcheck
