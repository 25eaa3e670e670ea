#pragma once

#include <string>
#include <vector>

namespace vdmcheck {

struct ModelVersion {
  std::string name;
  std::string version;
};

struct GlDevice {
  std::string renderer;
  bool is_hardware = false;
};

// What this build can do on this machine.
struct Capabilities {
  std::string simd_target;
  std::vector<GlDevice> gl_devices;  // as --device numbers them
  std::string gl_failure;            // why there is none
  std::vector<ModelVersion> models;
  std::vector<std::string> readers;   // the formats that are read without FFmpeg
  std::vector<std::string> decoders;  // libavcodec's video decoders, sorted
  std::string decoder_failure;        // why there are no decoders
};

// Opens a GL context and loads FFmpeg's libraries, so it is slow. What is missing is reported, not thrown.
Capabilities capabilities();

}  // namespace vdmcheck
