#include "gl/opengl_errors.h"

#include <epoxy/gl.h>

#include <string>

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

}  // namespace

void check_errors(std::string_view operation) {
  std::string errors;
  bool out_of_memory = false;
  for (int count = 0; count < kMostErrors; ++count) {
    const GLenum error = glGetError();
    if (error == GL_NO_ERROR) break;
    out_of_memory = out_of_memory || error == GL_OUT_OF_MEMORY;
    errors += (errors.empty() ? "" : ", ") + describe_gl_error(error);
  }
  if (out_of_memory) throw NoRoom("OpenGL: {} while {}", errors, operation);
  if (!errors.empty()) throw Error("OpenGL: {} while {}", errors, operation);
}

}  // namespace vdmcheck::gl
