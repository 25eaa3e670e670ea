#include "gl/opengl/egl.h"

#include <array>

#include "base/error.h"
#include "gl/opengl/check_errors.h"

namespace vdmcheck::gl {
namespace {

// With no surface, any configuration does; a display may also offer none, and need none.
EGLConfig any_gl_config(EGLDisplay display) {
  constexpr EGLint kWanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE, 0, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  return eglChooseConfig(display, kWanted, &config, 1, &count) && count == 1 ? config : EGL_NO_CONFIG_KHR;
}

EGLContext create_with_strategy(EGLDisplay display, EGLint on_reset) {
  const std::array<EGLint, 11> attributes = {EGL_CONTEXT_MAJOR_VERSION,
                                             4,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                             on_reset,
                                             EGL_CONTEXT_FLAGS_KHR,  // as EGL 1.4 knows it
                                             wants_debug_context() ? EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR : 0,
                                             EGL_NONE};
  return eglCreateContext(display, any_gl_config(display), EGL_NO_CONTEXT, attributes.data());
}

// A context is told that its device was reset only if it asks, and a driver may refuse that (EGL 1.5).
EGLContext create_core_context(EGLDisplay display) {
  const EGLenum api = eglQueryAPI();
  if (!eglBindAPI(EGL_OPENGL_API)) throw_egl_error("the driver has no desktop OpenGL");
  EGLContext context = create_with_strategy(display, EGL_LOSE_CONTEXT_ON_RESET);
  if (context == EGL_NO_CONTEXT) context = create_with_strategy(display, EGL_NO_RESET_NOTIFICATION);
  const EGLint error = eglGetError();
  eglBindAPI(api);
  if (context == EGL_NO_CONTEXT) throw_egl_error("the driver has no OpenGL 4.3 core profile", error);
  return context;
}

}  // namespace

EglContext::EglContext(EGLDisplay display) : display_(display), context_(create_core_context(display)) {
  if (enter()) {
    if (const GLubyte* name = glGetString(GL_RENDERER)) renderer_ = reinterpret_cast<const char*>(name);
    leave();
  }
  if (renderer_.empty()) {
    eglDestroyContext(display_, context_);
    throw Error("the context does not work without a surface, or this thread has a GLX context");
  }
}

EglContext::~EglContext() {
  eglDestroyContext(display_, context_);
}

bool EglContext::enter() {
  if (eglGetCurrentContext() == context_) {
    displaced_.emplace_back();
    return true;
  }
  // OpenGL and OpenGL ES share one current context (EGL 1.5), so this finds either.
  const EGLenum api = eglQueryAPI();
  eglBindAPI(EGL_OPENGL_API);
  const ThreadState before{api, eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW),
                           eglGetCurrentSurface(EGL_READ), eglGetCurrentContext()};
  if (!eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_)) {
    eglBindAPI(api);
    return false;
  }
  displaced_.emplace_back(before);
  return true;
}

void EglContext::leave() {
  const std::optional<ThreadState> before = displaced_.back();
  displaced_.pop_back();
  if (!before) return;
  if (before->context == EGL_NO_CONTEXT ||
      !eglMakeCurrent(before->display, before->draw, before->read, before->context)) {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  }
  eglBindAPI(before->api);
}

void throw_egl_error(std::string_view what, EGLint error) {
  throw Error("{} (EGL error {:#x})", what, error);
}

}  // namespace vdmcheck::gl
