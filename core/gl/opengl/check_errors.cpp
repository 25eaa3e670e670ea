#include "gl/opengl/check_errors.h"

#include <epoxy/gl.h>

#include <string>

#include "base/environment.h"
#include "gl/errors.h"

namespace vdmcheck::gl {
namespace {

// A lost context may report errors without end.
constexpr int kMostErrors = 8;

std::string describe_gl_error(GLenum error) {
  switch (error) {
    case GL_OUT_OF_MEMORY:
      return "out of memory";
    case GL_CONTEXT_LOST:
      return "the device was reset";
    case GL_INVALID_ENUM:
      return "invalid enum";
    case GL_INVALID_VALUE:
      return "invalid value";
    case GL_INVALID_OPERATION:
      return "invalid operation";
    default:
      return fmt::format("error {:#x}", error);
  }
}

// There are none unless they are heeded.
std::string drain_debug_messages() {
  std::string messages;
  for (int count = 0; count < kMostErrors; ++count) {
    GLint length = 0;
    glGetIntegerv(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, &length);
    if (length <= 0) break;
    std::string text(length, '\0');
    glGetDebugMessageLog(1, length, nullptr, nullptr, nullptr, nullptr, nullptr, text.data());
    text.pop_back();
    messages += "\n  " + text;
  }
  return messages;
}

}  // namespace

bool wants_debug_context() {
  static const bool wanted = environment("VDMCHECK_GL_DEBUG").has_value();
  return wanted;
}

void heed_debug_messages() {
  glEnable(GL_DEBUG_OUTPUT);
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  for (const GLenum type : {GL_DEBUG_TYPE_ERROR, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
                            GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR, GL_DEBUG_TYPE_PORTABILITY}) {
    glDebugMessageControl(GL_DONT_CARE, type, GL_DONT_CARE, 0, nullptr, GL_TRUE);
  }
  // The compiler's are in its log.
  glDebugMessageControl(GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  drain_debug_messages();
}

void check_errors(std::string_view operation) {
  std::string errors;
  bool out_of_memory = false;
  for (int count = 0; count < kMostErrors; ++count) {
    const GLenum error = glGetError();
    if (error == GL_NO_ERROR) break;
    out_of_memory = out_of_memory || error == GL_OUT_OF_MEMORY;
    errors += (errors.empty() ? "" : ", ") + describe_gl_error(error);
  }
  const std::string messages = wants_debug_context() ? drain_debug_messages() : "";
  if (errors.empty() && !messages.empty()) errors = "a fault";
  if (out_of_memory) throw NoRoom("OpenGL: {} while {}{}", errors, operation, messages);
  if (!errors.empty()) throw Error("OpenGL: {} while {}{}", errors, operation, messages);
}

}  // namespace vdmcheck::gl
