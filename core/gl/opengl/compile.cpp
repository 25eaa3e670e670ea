#include "gl/opengl/compile.h"

#include <epoxy/gl.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "base/error.h"
#include "gl/opengl/check_errors.h"

namespace vdmcheck::gl {
namespace {

struct UniformType {
  GLenum type;
  ProgramInput::Kind kind;
  bool of_integers;
  int components;
};

constexpr int kMatrixComponents = 9;

constexpr auto kUniformTypes = std::to_array<UniformType>({
    {GL_SAMPLER_2D, ProgramInput::Kind::kSampler, false, 1},
    {GL_UNSIGNED_INT_SAMPLER_2D, ProgramInput::Kind::kSampler, true, 1},
    {GL_IMAGE_2D, ProgramInput::Kind::kImage, false, 1},
    {GL_UNSIGNED_INT_IMAGE_2D, ProgramInput::Kind::kImage, true, 1},
    {GL_FLOAT, ProgramInput::Kind::kNumbers, false, 1},
    {GL_FLOAT_VEC2, ProgramInput::Kind::kNumbers, false, 2},
    {GL_FLOAT_VEC3, ProgramInput::Kind::kNumbers, false, 3},
    {GL_FLOAT_VEC4, ProgramInput::Kind::kNumbers, false, 4},
    {GL_FLOAT_MAT3, ProgramInput::Kind::kNumbers, false, kMatrixComponents},
    {GL_BOOL, ProgramInput::Kind::kNumbers, true, 1},
    {GL_INT, ProgramInput::Kind::kNumbers, true, 1},
    {GL_INT_VEC2, ProgramInput::Kind::kNumbers, true, 2},
    {GL_INT_VEC3, ProgramInput::Kind::kNumbers, true, 3},
    {GL_INT_VEC4, ProgramInput::Kind::kNumbers, true, 4},
});

void compile_and_link(GLuint program, const ShaderText& shader) {
  const GLuint stage = glCreateShader(GL_COMPUTE_SHADER);
  glAttachShader(program, stage);
  glDeleteShader(stage);  // it lasts while it is attached
  const char* text = shader.text().c_str();
  std::array<char, 4096> log{};
  GLint succeeded = GL_FALSE;

  glShaderSource(stage, 1, &text, nullptr);
  glCompileShader(stage);
  glGetShaderiv(stage, GL_COMPILE_STATUS, &succeeded);
  if (!succeeded) {
    check_errors("compiling " + shader.name());
    glGetShaderInfoLog(stage, log.size(), nullptr, log.data());
    throw Error("OpenGL: {} does not compile:\n{}", shader.name(), shader.locate(log.data()));
  }
  glLinkProgram(program);
  glGetProgramiv(program, GL_LINK_STATUS, &succeeded);
  if (!succeeded) {
    check_errors("linking " + shader.name());
    glGetProgramInfoLog(program, log.size(), nullptr, log.data());
    throw Error("OpenGL: {} does not link:\n{}", shader.name(), shader.locate(log.data()));
  }
}

GLuint count_resources(GLuint program, GLenum interface) {
  GLint count = 0;
  glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, &count);
  return count;
}

GLint uniform_property(GLuint program, GLuint index, GLenum property) {
  GLint value = 0;
  glGetProgramResourceiv(program, GL_UNIFORM, index, 1, &property, 1, nullptr, &value);
  return value;
}

std::string resource_name(GLuint program, GLenum interface, GLuint index) {
  std::array<char, 256> name{};
  glGetProgramResourceName(program, interface, index, name.size(), nullptr, name.data());
  return name.data();
}

ProgramInput describe_uniform(GLuint program, GLuint index, const ShaderText& shader) {
  const std::string name = resource_name(program, GL_UNIFORM, index);
  const auto type = static_cast<GLenum>(uniform_property(program, index, GL_TYPE));
  const auto* const known = std::ranges::find(kUniformTypes, type, &UniformType::type);
  const GLint location = uniform_property(program, index, GL_LOCATION);
  if (known == kUniformTypes.end() || location < 0)
    throw Error("{}: '{}' is of a type, or in a uniform block, that cannot be set", shader.name(), name);
  const bool is_array = name.ends_with("[0]");
  return {.name = is_array ? name.substr(0, name.rfind('[')) : name,
          .kind = known->kind,
          .of_integers = known->of_integers,
          .components = known->components,
          .is_array = is_array,
          .count = uniform_property(program, index, GL_ARRAY_SIZE),
          .location = location};
}

// Gives each sampler and image a unit of its own.
void add_uniforms(GLuint program, const ShaderText& shader, std::vector<ProgramInput>& inputs) {
  int samplers = 0;
  int images = 0;
  for (GLuint index = 0; index < count_resources(program, GL_UNIFORM); ++index) {
    // Built-in uniforms are listed too (OpenGL 4.3), and the driver sets them.
    if (resource_name(program, GL_UNIFORM, index).starts_with("gl_")) continue;
    ProgramInput& input = inputs.emplace_back(describe_uniform(program, index, shader));
    if (input.kind == ProgramInput::Kind::kNumbers) continue;
    int& next_unit = input.kind == ProgramInput::Kind::kImage ? images : samplers;
    input.unit = next_unit;
    next_unit += input.count;
    std::vector<GLint> units(input.count);
    std::iota(units.begin(), units.end(), input.unit);
    glProgramUniform1iv(program, input.location, input.count, units.data());
  }
}

void add_blocks(GLuint program, std::vector<ProgramInput>& inputs) {
  for (GLuint index = 0; index < count_resources(program, GL_SHADER_STORAGE_BLOCK); ++index) {
    glShaderStorageBlockBinding(program, index, index);
    inputs.push_back({.name = resource_name(program, GL_SHADER_STORAGE_BLOCK, index),
                      .kind = ProgramInput::Kind::kBlock,
                      .unit = static_cast<int>(index)});
  }
}

}  // namespace

ProgramInterface compile_program(Name program, const ShaderText& shader) {
  compile_and_link(program, shader);
  std::array<GLint, 3> group{};
  glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, group.data());
  ProgramInterface found{.group_size = {group[0], group[1]}};
  add_uniforms(program, shader, found.inputs);
  add_blocks(program, found.inputs);
  check_errors("compiling " + shader.name());
  return found;
}

void bind_numbers(const ProgramInput& input, const float* numbers) {
  if (input.components == kMatrixComponents)
    return glUniformMatrix3fv(input.location, input.count, GL_TRUE, numbers);
  const std::array setters{glUniform1fv, glUniform2fv, glUniform3fv, glUniform4fv};
  setters[input.components - 1](input.location, input.count, numbers);
}

void bind_numbers(const ProgramInput& input, const int* numbers) {
  const std::array setters{glUniform1iv, glUniform2iv, glUniform3iv, glUniform4iv};
  setters[input.components - 1](input.location, input.count, numbers);
}

}  // namespace vdmcheck::gl
