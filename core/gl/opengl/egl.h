#pragma once

#include <epoxy/egl.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vdmcheck::gl {

// An OpenGL 4.3 core context with no surface. It is current only between enter() and leave(), as the thread
// may be a host application's, with a context of its own.
class EglContext {
 public:
  explicit EglContext(EGLDisplay display);
  ~EglContext();
  EglContext(const EglContext&) = delete;
  EglContext& operator=(const EglContext&) = delete;

  const std::string& renderer() const { return renderer_; }

  // These nest. If enter() fails it has changed nothing, and needs no leave().
  [[nodiscard]] bool enter();
  void leave();

 private:
  struct ThreadState {
    EGLenum api;
    EGLDisplay display;
    EGLSurface draw;
    EGLSurface read;
    EGLContext context;
  };

  EGLDisplay display_;
  EGLContext context_;
  std::string renderer_;
  // One for each enter(); empty if the context was already current. Only the thread that holds it touches
  // this.
  std::vector<std::optional<ThreadState>> displaced_;
};

[[noreturn]] void throw_egl_error(std::string_view what, EGLint error = eglGetError());

}  // namespace vdmcheck::gl
