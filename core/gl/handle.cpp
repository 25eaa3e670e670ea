#include "gl/handle.h"

#include "base/error.h"
#include "gl/context.h"

namespace vdmcheck::gl {

Current::Current(Context& context) : context_(context) {
  if (!context.enter()) throw Error("OpenGL: the context is lost, or held by another thread");
}

Current::~Current() {
  context_.leave();
}

Driver* Current::operator->() const {
  return context_.driver_.get();
}

Handle::Handle(Context& context, Object kind)
    : context_(&context), kind_(kind), name_(context.make_current()->create(kind)) {}

Handle::~Handle() {
  if (context_ == nullptr) return;
  memory_in_use() -= bytes_;
  if (!context_->enter()) return;  // the object then goes with its context
  context_->driver_->destroy(kind_, name_);
  context_->leave();
}

Current Handle::driver() const {
  if (context_ == nullptr) throw Error("OpenGL: an empty texture or buffer was used");
  return context_->make_current();
}

void Handle::await_read(size_t bytes, std::optional<Fence> ready) const {
  context_->wait_for(ready ? *ready : context_->fence());
  usage().read_bytes += bytes;
  if (!ready) ++usage().waits;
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
