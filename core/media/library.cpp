#include "media/library.h"

#include <dlfcn.h>

#include "base/error.h"

namespace vdmcheck {

Library::Library(const char* file, const char* purpose, const char* package)
    : file_(file), handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
  if (!handle_)
    throw Error("{} needs {}, of the package {}, which cannot be loaded: {}", purpose, file, package,
                dlerror());
}

void* Library::find_symbol(const char* name) const {
  void* symbol = dlsym(handle_, name);
  if (!symbol) throw Error("{} lacks {}", file_, name);
  return symbol;
}

void refuse_unbuilt(const char* format, const char* package) {
  throw Error("this build cannot read {}: install the package {}, and build vdmcheck again", format, package);
}

}  // namespace vdmcheck
