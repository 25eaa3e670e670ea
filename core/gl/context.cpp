#include "gl/context.h"

#include <algorithm>

#include "embedded/shaders.h"
#include "gl/errors.h"

namespace vdmcheck::gl {

Context::Context(std::unique_ptr<Driver> driver) : driver_(std::move(driver)) {
  for (const auto& [name, text] : embedded::shaders()) sources_.emplace(name, text);
}

void Context::require_room(Size size) const {
  const int most = device().max_texture_size;
  if (std::max(size.width, size.height) > most)
    throw NoRoom("{}x{} is more than its {} pixels a side", size.width, size.height, most);
}

Program& Context::program(std::string_view name, const std::vector<Define>& defines) {
  std::string key = std::string(name) + '\n';
  for (const Define& define : defines) key += define.line();
  const auto found = programs_.find(key);
  if (found != programs_.end()) return found->second;
  return programs_.try_emplace(key, *this, ShaderText(sources_, name, defines)).first->second;
}

void Context::add_source(const std::string& name, std::string_view text) {
  const auto [entry, added] = sources_.try_emplace(name, text);
  if (!added && entry->second != text) throw Error("{}: there is already a shader of this name", name);
}

bool is_software_renderer(std::string_view renderer) {
  constexpr std::string_view kNames[] = {"llvmpipe", "softpipe", "SwiftShader", "Software Rasterizer",
                                         "Basic Render Driver"};
  return std::ranges::any_of(kNames,
                             [&](std::string_view name) { return renderer.find(name) != renderer.npos; });
}

}  // namespace vdmcheck::gl
