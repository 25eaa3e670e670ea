#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gl/buffer.h"
#include "gl/shader.h"
#include "gl/texture.h"
#include "image/colour.h"

namespace vdmcheck::gl {

// The value of one of a shader's uniforms or storage blocks. Vectors, matrices and arrays are flat lists of
// numbers, and matrices go row by row.
struct Argument {
  using Textures = std::vector<const Texture*>;
  using Floats = std::vector<float>;
  using Ints = std::vector<int>;

  // For a sampler or an image, or an array of them. Declare an image `writeonly` with no format, or else with
  // the texture's own.
  Argument(std::string_view key, const Texture& texture) : name(key), value(Textures{&texture}) {}
  Argument(std::string_view key, Textures textures) : name(key), value(std::move(textures)) {}
  Argument(std::string_view key, std::span<const Texture> textures);

  Argument(std::string_view block, const Buffer& buffer) : name(block), value(&buffer) {}

  // For int, its vectors and bool.
  Argument(std::string_view key, int number) : name(key), value(Ints{number}) {}
  Argument(std::string_view key, Size size) : name(key), value(Ints{size.width, size.height}) {}
  Argument(std::string_view key, std::initializer_list<int> numbers) : name(key), value(Ints(numbers)) {}
  Argument(std::string_view key, std::span<const int> numbers)
      : name(key), value(Ints(numbers.begin(), numbers.end())) {}

  // For float, its vectors and mat3.
  Argument(std::string_view key, float number) : name(key), value(Floats{number}) {}
  Argument(std::string_view key, double number) : Argument(key, static_cast<float>(number)) {}
  Argument(std::string_view key, std::initializer_list<float> numbers) : name(key), value(Floats(numbers)) {}
  Argument(std::string_view key, std::span<const float> numbers)
      : name(key), value(Floats(numbers.begin(), numbers.end())) {}
  Argument(std::string_view key, std::span<const double> numbers)
      : name(key), value(Floats(numbers.begin(), numbers.end())) {}
  Argument(std::string_view key, const Matrix3& matrix);

  std::string_view name;
  std::variant<Textures, const Buffer*, Floats, Ints> value;
};

// A compute shader. Context::program() makes and keeps them.
class Program {
 public:
  static constexpr Steps kUsualCost = 128;

  Program(Context& context, ShaderText shader);

  Size group_size() const { return interface_.group_size; }

  // Starts enough work groups to cover `invocations`, so the shader must ignore those past the edge. Every
  // uniform and block that the shader uses needs an argument, and every argument a declaration. Does not wait
  // for the GPU, but whatever is done next sees the results.
  //
  // A shader that includes dispatch.glsl is run in bands of rows, each within the context's limit, by `cost`:
  // the most that one invocation takes.
  void run(Size invocations, std::vector<Argument> arguments, Steps cost = kUsualCost) const;

 private:
  void check_names(const std::vector<Argument>& arguments) const;
  std::vector<Binding> bind(const std::vector<Argument>& arguments) const;

  ShaderText shader_;
  Handle handle_;
  ProgramInterface interface_;
};

}  // namespace vdmcheck::gl
