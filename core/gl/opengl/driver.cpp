// The Driver for OpenGL 4.3 core. It needs nothing newer, and uses ARB_robustness where there is that.

#include <epoxy/gl.h>

#include <array>
#include <deque>

#include "base/error.h"
#include "gl/driver.h"
#include "gl/opengl/check_errors.h"
#include "gl/opengl/compile.h"
#include "gl/opengl/egl_search.h"

namespace vdmcheck::gl {
namespace {

// Every way in which a texture or buffer is used after a shader has used it (OpenGL 4.3). No
// buffer is mapped, no shader writes a staging buffer, and a framebuffer only clears a new texture.
constexpr GLbitfield kBarriers = GL_TEXTURE_FETCH_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
                                 GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT |
                                 GL_BUFFER_UPDATE_BARRIER_BIT;

struct TexelEnums {
  GLenum internal;
  GLenum format;
  GLenum type;
};

TexelEnums enums_of(Format format) {
  switch (format) {
    case Format::kR8ui:
      return {GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE};
    case Format::kR16ui:
      return {GL_R16UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT};
    case Format::kR32f:
      return {GL_R32F, GL_RED, GL_FLOAT};
    case Format::kRg32f:
      return {GL_RG32F, GL_RG, GL_FLOAT};
    case Format::kRgba32f:
      return {GL_RGBA32F, GL_RGBA, GL_FLOAT};
  }
  throw Error("OpenGL: unknown texture format");
}

// Through a framebuffer, as glClearTexImage needs OpenGL 4.4.
void zero_texture(GLuint texture, Format format) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  if (enums_of(format).format == GL_RED_INTEGER) {
    glClearBufferuiv(GL_COLOR, 0, std::array<GLuint, 4>{}.data());
  } else {
    glClearBufferfv(GL_COLOR, 0, std::array<GLfloat, 4>{}.data());
  }
  glDeleteFramebuffers(1, &framebuffer);
}

std::string gl_string(GLenum name) {
  const GLubyte* const text = glGetString(name);
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

struct Binder {
  const ProgramInput& input;

  void operator()(const std::vector<BoundTexture>& textures) const {
    GLuint unit = input.unit;
    for (const BoundTexture& texture : textures) {
      if (input.kind == ProgramInput::Kind::kImage) {
        glBindImageTexture(unit, texture.name, 0, GL_FALSE, 0, GL_READ_WRITE,
                           enums_of(texture.format).internal);
      } else {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, texture.name);
      }
      ++unit;
    }
  }
  void operator()(Name buffer) const { glBindBufferBase(GL_SHADER_STORAGE_BUFFER, input.unit, buffer); }
  void operator()(const auto* numbers) const { bind_numbers(input, numbers); }
};

class OpenGl final : public Driver {
 public:
  explicit OpenGl(std::unique_ptr<EglContext> context) : egl_(std::move(context)) {
    if (!egl_->enter()) throw Error("OpenGL: the context was lost as it was set up");
    GLint64 buffer_bytes = 0;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &buffer_bytes);
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &device_.max_texture_size);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    reports_resets_ = epoxy_has_gl_extension("GL_ARB_robustness");
    device_.driver = gl_string(GL_VENDOR) + ' ' + gl_string(GL_VERSION);
    if (wants_debug_context()) heed_debug_messages();
    egl_->leave();
    device_.renderer = egl_->renderer();
    device_.max_buffer_bytes = buffer_bytes;
  }

  const DeviceInfo& device() const override { return device_; }
  bool enter() override { return egl_->enter(); }
  void leave() override { egl_->leave(); }

  Name create(Object kind) override {
    if (kind == Object::kProgram) return glCreateProgram();
    GLuint name = 0;
    (kind == Object::kTexture ? glGenTextures : glGenBuffers)(1, &name);
    return name;
  }

  void destroy(Object kind, Name name) override {
    if (kind == Object::kProgram) return glDeleteProgram(name);
    (kind == Object::kTexture ? glDeleteTextures : glDeleteBuffers)(1, &name);
  }

  void allocate_texture(Name texture, Size size, Format format) override {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, enums_of(format).internal, size.width, size.height);
    // With any other filter a texture of integers is incomplete, even to texelFetch.
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    zero_texture(texture, format);
    check_errors(fmt::format("making a {}x{} texture", size.width, size.height));
  }

  void write_texture(BoundTexture texture, Size size, Name staging,
                     std::span<const std::byte> texels) override {
    const TexelEnums enums = enums_of(texture.format);
    glBindTexture(GL_TEXTURE_2D, texture.name);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, staging);
    // New storage each time, so that the driver need not wait for the last upload to leave the old.
    glBufferData(GL_PIXEL_UNPACK_BUFFER, std::ssize(texels), texels.data(), GL_STREAM_DRAW);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, enums.format, enums.type, nullptr);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    check_errors("uploading a texture");
  }

  void read_texture(BoundTexture texture, std::span<std::byte> texels) override {
    const TexelEnums enums = enums_of(texture.format);
    glBindTexture(GL_TEXTURE_2D, texture.name);
    glGetTexImage(GL_TEXTURE_2D, 0, enums.format, enums.type, texels.data());
    check_read("reading a texture");
  }

  void allocate_buffer(Name buffer, size_t size) override {
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, static_cast<GLsizeiptr>(size), nullptr, GL_DYNAMIC_READ);
    check_errors(fmt::format("making a buffer of {} bytes", size));
  }

  void clear_buffer(Name buffer) override {
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
    glClearBufferData(GL_SHADER_STORAGE_BUFFER, GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, nullptr);
    check_errors("clearing a buffer");
  }

  void write_buffer(Name buffer, size_t offset, std::span<const std::byte> bytes) override {
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
    glBufferSubData(GL_SHADER_STORAGE_BUFFER, static_cast<GLintptr>(offset), std::ssize(bytes), bytes.data());
    check_errors("writing a buffer");
  }

  void read_buffer(Name buffer, size_t offset, std::span<std::byte> bytes) override {
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
    glGetBufferSubData(GL_SHADER_STORAGE_BUFFER, static_cast<GLintptr>(offset), std::ssize(bytes),
                       bytes.data());
    check_read("reading a buffer");
  }

  ProgramInterface compile(Name program, const ShaderText& shader) override {
    return compile_program(program, shader);
  }

  void run(Name program, const ShaderText& shader, Size groups, std::span<const Binding> bindings) override {
    glUseProgram(program);
    for (const Binding& binding : bindings) std::visit(Binder{*binding.input}, binding.value);
    glDispatchCompute(groups.width, groups.height, 1);
    glMemoryBarrier(kBarriers);
    check_errors("running " + shader.name());
  }

  void add_fence() override {
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    check_errors("making a fence");
    fences_.push_back(fence);
  }

  bool pass_fence(Seconds most) override {
    const auto nanoseconds = std::chrono::duration_cast<std::chrono::nanoseconds>(most).count();
    const GLenum outcome = glClientWaitSync(fences_.front(), 0, nanoseconds);
    // A reset signals every fence (ARB_robustness).
    check_read("waiting for the device");
    if (outcome != GL_ALREADY_SIGNALED && outcome != GL_CONDITION_SATISFIED) return false;
    glDeleteSync(fences_.front());
    fences_.pop_front();
    return true;
  }

 private:
  // What is read after a reset is undefined, and before OpenGL 4.5 there is no error to say so.
  void check_read(std::string_view operation) const {
    check_errors(operation);
    if (reports_resets_ && glGetGraphicsResetStatusARB() != GL_NO_ERROR)
      throw Error("OpenGL: the device was reset before {}", operation);
  }

  std::unique_ptr<EglContext> egl_;
  DeviceInfo device_;
  bool reports_resets_ = false;
  std::deque<GLsync> fences_;  // any that are left go with the context
};

}  // namespace

std::unique_ptr<Driver> open_driver(std::string_view device) {
  return std::make_unique<OpenGl>(open_egl_context(device));
}

bool is_built() {
  return true;
}

}  // namespace vdmcheck::gl
