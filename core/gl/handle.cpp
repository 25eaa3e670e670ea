#include "gl/handle.h"

#include "base/error.h"
#include "gl/context.h"

namespace vdmcheck::gl {

Current::Current(Driver& driver) : driver_(driver) {
  if (!driver.enter()) throw Error("OpenGL: the context is lost, or held by another thread");
}

Handle::Handle(Context& context, Object kind)
    : context_(&context), kind_(kind), name_(context.make_current()->create(kind)) {}

Handle::~Handle() {
  if (context_ == nullptr) return;
  memory_in_use() -= bytes_;
  Driver& owner = *context_->driver_;
  if (!owner.enter()) return;  // the object then goes with its context
  owner.destroy(kind_, name_);
  owner.leave();
}

Current Handle::driver() const {
  if (context_ == nullptr) throw Error("OpenGL: an empty texture or buffer was used");
  return context_->make_current();
}

Usage& Handle::usage() const {
  return context_->usage_;
}

void Handle::count_memory(size_t bytes) {
  bytes_ = bytes;
  memory_in_use() += bytes;
}

size_t& Handle::memory_in_use() const {
  return kind_ == Object::kTexture ? usage().texture_bytes : usage().buffer_bytes;
}

}  // namespace vdmcheck::gl
