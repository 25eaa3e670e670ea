#include "gl/program.h"

#include <algorithm>

#include "base/error.h"
#include "gl/context.h"

namespace vdmcheck::gl {
namespace {

template <class T>
const T& value_as(const Argument& argument, std::string_view wanted) {
  const T* value = std::get_if<T>(&argument.value);
  if (value == nullptr) throw Error("needs {}", wanted);
  return *value;
}

// An array may be given more than it needs, as a compiler may drop its unused end.
template <class T>
const T* elements(const ProgramInput& input, const Argument& argument, std::string_view kind) {
  const auto& values = value_as<std::vector<T>>(argument, kind);
  const size_t wanted = static_cast<size_t>(input.components) * input.count;
  if (values.size() < wanted || (!input.is_array && values.size() > wanted)) {
    throw Error("needs {} {}, not {}", wanted, kind, values.size());
  }
  return values.data();
}

Name name_in(const Context* context, const Handle& handle) {
  if (handle.context() != context) throw Error("is empty, or belongs to another context");
  return handle.name();
}

std::vector<BoundTexture> textures_for(const Context* context, const ProgramInput& input,
                                       const Argument& argument) {
  std::vector<BoundTexture> bound;
  for (const Texture* texture :
       std::span(elements<const Texture*>(input, argument, "textures"), input.count)) {
    bound.push_back({name_in(context, texture->handle()), texture->format()});
    if (texture->holds_integers() != input.of_integers)
      throw Error("needs a texture of {}", input.of_integers ? "integers" : "floats");
  }
  return bound;
}

Binding binding_for(const Context* context, const ProgramInput& input,
                    const std::vector<Argument>& arguments) {
  const auto argument = std::ranges::find(arguments, input.name, &Argument::name);
  if (argument == arguments.end()) throw Error("is not set");
  if (input.kind == ProgramInput::Kind::kBlock)
    return {&input, name_in(context, value_as<const Buffer*>(*argument, "a buffer")->handle())};
  if (input.kind != ProgramInput::Kind::kNumbers) return {&input, textures_for(context, input, *argument)};
  if (input.of_integers) return {&input, elements<int>(input, *argument, "integers")};
  return {&input, elements<float>(input, *argument, "floats")};
}

}  // namespace

Argument::Argument(std::string_view key, std::span<const Texture> textures) : name(key) {
  for (const Texture& texture : textures) std::get<Textures>(value).push_back(&texture);
}

Argument::Argument(std::string_view key, const Matrix3& matrix) : name(key) {
  Floats& numbers = value.emplace<Floats>();
  for (const Vector3& row : matrix) numbers.insert(numbers.end(), row.begin(), row.end());
}

Program::Program(Context& context, ShaderText shader)
    : shader_(std::move(shader)),
      handle_(context, Object::kProgram),
      interface_(handle_.driver()->compile(handle_.name(), shader_)) {}

void Program::check_names(const std::vector<Argument>& arguments) const {
  for (const Argument& argument : arguments) {
    const bool active = std::ranges::count(interface_.inputs, argument.name, &ProgramInput::name) > 0;
    if (!active && !shader_.declares(argument.name)) {
      throw Error("{}: there is no uniform or buffer '{}'", shader_.name(), argument.name);
    }
    if (std::ranges::count(arguments, argument.name, &Argument::name) > 1) {
      throw Error("{}: '{}' is set twice", shader_.name(), argument.name);
    }
  }
}

std::vector<Binding> Program::bind(const std::vector<Argument>& arguments) const {
  std::vector<Binding> bindings;
  for (const ProgramInput& input : interface_.inputs) {
    try {
      bindings.push_back(binding_for(handle_.context(), input, arguments));
    } catch (const Error& error) {
      throw Error("{}: '{}' {}", shader_.name(), input.name, error.what());
    }
  }
  return bindings;
}

void Program::run(Size invocations, std::vector<Argument> arguments, Steps cost) const {
  constexpr std::string_view kFirstRow = "first_group_row";
  check_names(arguments);
  Context& context = *handle_.context();
  const Size groups{divide_up(invocations.width, group_size().width),
                    divide_up(invocations.height, group_size().height)};
  const Steps row_cost = std::max<Steps>(cost * group_size().area() * groups.width, 1);
  const Steps band =
      shader_.declares(kFirstRow) ? std::max<Steps>(context.limits().batch / row_cost, 1) : groups.height;
  arguments.emplace_back(kFirstRow, 0);
  for (int row = 0, rows = 0; row < groups.height; row += rows) {
    rows = static_cast<int>(std::min<Steps>(band, groups.height - row));
    arguments.back() = {kFirstRow, row};
    context.make_room_for(row_cost * rows);
    handle_.driver()->run(handle_.name(), shader_, {groups.width, rows}, bind(arguments));
    ++handle_.usage().passes;
  }
}

}  // namespace vdmcheck::gl
