#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/seconds.h"
#include "gl/shader.h"
#include "image/plane.h"

// All that this folder asks of a graphics API. opengl/ supplies it, and no_driver.cpp says that a build
// has none. Context, Texture, Buffer and Program check what they are given, so a driver need not.

namespace vdmcheck::gl {

struct DeviceInfo {
  std::string renderer;
  int max_texture_size = 0;
  size_t max_buffer_bytes = 0;
  std::string driver;  // its vendor and version
};

enum class Object { kTexture, kBuffer, kProgram };
using Name = unsigned;  // of an Object

enum class Format { kR8ui, kR16ui, kR32f, kRg32f, kRgba32f };

// An active uniform or storage block of a program.
struct ProgramInput {
  enum class Kind { kSampler, kImage, kBlock, kNumbers };

  std::string name;
  Kind kind = Kind::kBlock;
  bool of_integers = false;
  int components = 1;
  bool is_array = false;
  int count = 1;
  int location = 0;
  int unit = 0;  // the first texture unit, image unit or buffer binding
};

struct ProgramInterface {
  Size group_size;
  std::vector<ProgramInput> inputs;
};

struct BoundTexture {
  Name name;
  Format format;
};

// An input's textures, buffer or numbers.
struct Binding {
  const ProgramInput* input;
  std::variant<std::vector<BoundTexture>, Name, const float*, const int*> value;
};

// Failure is an Error, and NoRoom if memory ran out. Each call sees the results of those before it. Only
// pass_fence() waits for the device, and reading what it has not finished.
class Driver {
 public:
  virtual ~Driver() = default;

  virtual const DeviceInfo& device() const = 0;

  // All the calls below are made between these, which nest. leave() gives the thread back as enter() found
  // it.
  [[nodiscard]] virtual bool enter() = 0;
  virtual void leave() = 0;

  virtual Name create(Object kind) = 0;
  virtual void destroy(Object kind, Name name) = 0;

  // It holds zeros.
  virtual void allocate_texture(Name texture, Size size, Format format) = 0;
  // `staging` is a buffer that is kept for this alone.
  virtual void write_texture(BoundTexture texture, Size size, Name staging,
                             std::span<const std::byte> texels) = 0;
  virtual void read_texture(BoundTexture texture, std::span<std::byte> texels) = 0;

  virtual void allocate_buffer(Name buffer, size_t size) = 0;
  virtual void clear_buffer(Name buffer) = 0;
  virtual void write_buffer(Name buffer, size_t offset, std::span<const std::byte> bytes) = 0;
  virtual void read_buffer(Name buffer, size_t offset, std::span<std::byte> bytes) = 0;

  virtual ProgramInterface compile(Name program, const ShaderText& shader) = 0;
  virtual void run(Name program, const ShaderText& shader, Size groups,
                   std::span<const Binding> bindings) = 0;

  // Sends the device all that was asked so far, with a fence after it.
  virtual void add_fence() = 0;
  // Waits for the oldest fence, which is then gone. False if the device did not reach it in time.
  [[nodiscard]] virtual bool pass_fence(Seconds most) = 0;
};

// `device` is a place in list_devices(), from 0, or a part of a name there. If it is empty: the first
// hardware, else software. Throws an Error that lists all that was tried, or says that this build has no GL.
std::unique_ptr<Driver> open_driver(std::string_view device);

// Their renderers, hardware first. Throws likewise if there is none.
std::vector<std::string> list_devices();

// False if there is certainly none. It loads no driver, and prints nothing.
bool may_have_gpu();

// Whether this build has a driver.
bool is_built();

bool is_software_renderer(std::string_view renderer);

}  // namespace vdmcheck::gl
