#pragma once

#include "gl/driver.h"

// Programs, in the current OpenGL context.
namespace vdmcheck::gl {

ProgramInterface compile_program(Name program, const ShaderText& shader);

// For the program in use.
void bind_numbers(const ProgramInput& input, const float* numbers);
void bind_numbers(const ProgramInput& input, const int* numbers);

}  // namespace vdmcheck::gl
