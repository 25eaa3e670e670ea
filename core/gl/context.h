#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "gl/buffer.h"
#include "gl/program.h"
#include "gl/shader.h"
#include "gl/texture.h"

namespace vdmcheck::gl {

// An offscreen OpenGL 4.3 core context. It outlives its textures and buffers. A process may have any number,
// each used by one thread at a time. Every call leaves the thread's own context and bound API as they were.
class Context {
 public:
  // Throws as open_driver() does.
  explicit Context(Accept accept = Accept::kAnyRenderer) : Context(open_driver(accept)) {}
  explicit Context(std::unique_ptr<Driver> driver);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  const DeviceInfo& device() const { return driver_->device(); }
  const std::string& renderer() const { return device().renderer; }
  bool is_software() const { return is_software_renderer(renderer()); }
  const Usage& usage() const { return usage_; }

  // Throws NoRoom if a texture cannot be this large.
  void require_room(Size size) const;

  // Every call does this for itself. Holding one over many calls saves switching contexts for each.
  Current make_current() { return Current(*driver_); }

  // `name` is a path under shaders/. It is compiled once for each list of defines.
  Program& program(std::string_view name, const std::vector<Define>& defines = {});

  // Lets program() and #include find text that is not under shaders/.
  void add_source(const std::string& name, std::string_view text);

 private:
  friend class Handle;

  std::unique_ptr<Driver> driver_;
  Usage usage_;
  ShaderSources sources_;
  std::map<std::string, Program> programs_;
};

}  // namespace vdmcheck::gl
