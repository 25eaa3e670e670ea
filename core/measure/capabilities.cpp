#include "measure/capabilities.h"

#include "base/error.h"
#include "device/choice.h"
#include "gl/driver.h"
#include "measure/models.h"
#include "media/formats.h"

namespace vdmcheck {

Capabilities capabilities() {
  Capabilities found;
  found.simd_target = simd_target();
  for (const ModelInfo& model : model_table())
    found.models.push_back({std::string(model.name), std::string(model.version)});
  found.readers = reader_names();
  try {
    for (const std::string& renderer : gl::list_devices())
      found.gl_devices.push_back({renderer, !gl::is_software_renderer(renderer)});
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
