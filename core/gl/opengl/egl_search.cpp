#include "gl/opengl/egl_search.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck::gl {
namespace {

// One way to reach a driver.
struct Route {
  std::string name;
  std::function<EGLDisplay()> open;
  bool may_repeat = true;  // it may lead to a device that an earlier one did
};

std::vector<std::string> paths_matching(const char* pattern) {
  glob_t found{};
  std::vector<std::string> paths;
  if (glob(pattern, 0, nullptr, &found) == 0) paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

std::vector<std::string> render_nodes() {
  return paths_matching("/dev/dri/renderD*");
}

bool is_usable_node(const std::string& path) {
  return access(path.c_str(), R_OK | W_OK) == 0;
}

// The library stays loaded: drivers do not survive being unloaded.
void* load_library(const char* name) {
  void* library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) throw Error("{}", dlerror());
  return library;
}

// libepoxy aborts the process when it cannot load these.
void require_gl_libraries() {
  load_library("libEGL.so.1");
  if (dlopen("libOpenGL.so.0", RTLD_LAZY | RTLD_LOCAL) == nullptr) load_library("libGL.so.1");
}

// libepoxy looks for a client extension among the current display's, and aborts; so these bypass it.
template <class Function>
Function client_function(const char* extension, const char* name) {
  if (!epoxy_has_egl_extension(EGL_NO_DISPLAY, extension)) throw Error("no driver offers {}", extension);
  const auto function = reinterpret_cast<Function>(eglGetProcAddress(name));
  if (function == nullptr) throw Error("no driver offers {}", name);
  return function;
}

// A display is never terminated: EGL gives the same one to all callers, a host application too, and does not
// count its users (EGL 1.5).
EGLDisplay open_display(EGLenum platform, void* native) {
  const auto get_display =
      client_function<PFNEGLGETPLATFORMDISPLAYEXTPROC>("EGL_EXT_platform_base", "eglGetPlatformDisplayEXT");
  EGLDisplay display = get_display(platform, native, nullptr);
  if (display == EGL_NO_DISPLAY) throw_egl_error("no driver offers this platform");
  if (!eglInitialize(display, nullptr, nullptr)) throw_egl_error("the driver did not start");
  return display;
}

// A device lasts as long as its display, so there is one for each node.
void* gbm_device(const std::string& node) {
  static auto& devices = *new std::map<std::string, void*>;
  void*& device = devices[node];
  if (device != nullptr) return device;
  const auto create =
      reinterpret_cast<void* (*)(int)>(dlsym(load_library("libgbm.so.1"), "gbm_create_device"));
  if (create == nullptr) throw Error("libgbm.so.1 has no gbm_create_device");
  const int descriptor = open(node.c_str(), O_RDWR | O_CLOEXEC);
  if (descriptor < 0) throw Error("{}", std::strerror(errno));
  device = create(descriptor);
  if (device == nullptr) {
    close(descriptor);
    throw Error("GBM has no driver for it");
  }
  return device;
}

struct DeviceRoutes {
  std::vector<Route> hardware;
  std::vector<Route> software;
};

DeviceRoutes device_routes() {
  const auto query =
      client_function<PFNEGLQUERYDEVICESEXTPROC>("EGL_EXT_device_enumeration", "eglQueryDevicesEXT");
  const auto describe =
      client_function<PFNEGLQUERYDEVICESTRINGEXTPROC>("EGL_EXT_device_query", "eglQueryDeviceStringEXT");
  std::array<EGLDeviceEXT, 64> devices{};
  EGLint count = 0;
  if (!query(devices.size(), devices.data(), &count)) throw_egl_error("they cannot be listed");
  DeviceRoutes routes;
  for (int index = 0; index < count; ++index) {
    const char* extensions = describe(devices[index], EGL_EXTENSIONS);
    const bool software =
        extensions != nullptr && epoxy_extension_in_string(extensions, "EGL_MESA_device_software");
    (software ? routes.software : routes.hardware)
        .push_back({fmt::format("EGL device {}", index),
                    [device = devices[index]] { return open_display(EGL_PLATFORM_DEVICE_EXT, device); },
                    software});
  }
  return routes;
}

// Opens each device in turn.
class ContextSearch {
 public:
  ContextSearch() : routes_(routes()) {}

  // Null after the last.
  std::unique_ptr<EglContext> next() {
    while (tried_routes_ < routes_.size()) {
      const Route& route = routes_[tried_routes_++];
      std::unique_ptr<EglContext> context = attempt(route);
      if (!context || (route.may_repeat && std::ranges::count(found_, context->renderer()) > 0)) continue;
      found_.push_back(context->renderer());
      return context;
    }
    if (found_.empty()) throw Error("no OpenGL 4.3 context could be made; tried:{}", tried_);
    return nullptr;
  }

  // The renderers so far.
  const std::vector<std::string>& found() const { return found_; }

 private:
  void note(std::string_view route, std::string_view outcome) {
    tried_ += fmt::format("\n  {}: {}", route, outcome);
  }

  // Returns whether `step` went through, and notes why if not.
  bool succeeds(std::string_view name, const std::function<void()>& step) {
    try {
      step();
      return true;
    } catch (const Error& error) {
      note(name, error.what());
      return false;
    }
  }

  std::unique_ptr<EglContext> attempt(const Route& route) {
    std::unique_ptr<EglContext> context;
    succeeds(route.name, [&] { context = std::make_unique<EglContext>(route.open()); });
    return context;
  }

  std::vector<Route> routes() {
    if (!succeeds("loading EGL and OpenGL", require_gl_libraries)) return {};

    DeviceRoutes devices;
    if (succeeds("EGL devices", [&] { devices = device_routes(); }) && devices.hardware.empty()) {
      note("EGL devices", "none is hardware");
    }
    std::vector<Route> found = std::move(devices.hardware);
    const std::vector<std::string> nodes = render_nodes();
    if (nodes.empty()) note("GBM", "there is no /dev/dri/renderD*");
    for (const std::string& node : nodes) {
      found.push_back(
          {"GBM " + node, [node] { return open_display(EGL_PLATFORM_GBM_KHR, gbm_device(node)); }});
    }
    found.push_back({"surfaceless", [] { return open_display(EGL_PLATFORM_SURFACELESS_MESA, nullptr); }});
    found.insert(found.end(), devices.software.begin(), devices.software.end());
    return found;
  }

  static inline std::mutex mutex_;
  std::lock_guard<std::mutex> lock_{mutex_};
  std::string tried_;
  std::vector<Route> routes_;
  size_t tried_routes_ = 0;
  std::vector<std::string> found_;
};

std::unique_ptr<EglContext> open_best() {
  ContextSearch search;
  std::unique_ptr<EglContext> software;
  while (std::unique_ptr<EglContext> context = search.next()) {
    if (!is_software_renderer(context->renderer()) || !may_have_gpu()) return context;
    if (!software) software = std::move(context);
  }
  return software;
}

std::unique_ptr<EglContext> open_named(std::string_view device) {
  const bool is_number = device.find_first_not_of("0123456789") == std::string_view::npos;
  ContextSearch search;
  std::string list;
  while (std::unique_ptr<EglContext> context = search.next()) {
    const std::string number = std::to_string(search.found().size() - 1);
    if (is_number ? device == number : contains_but_for_case(context->renderer(), device)) return context;
    list += fmt::format("\n  {}: {}", number, context->renderer());
  }
  throw Error("there is no device '{}'. There are:{}", device, list);
}

}  // namespace

std::unique_ptr<EglContext> open_egl_context(std::string_view device) {
  return device.empty() ? open_best() : open_named(device);
}

std::vector<std::string> list_devices() {
  ContextSearch search;
  while (search.next()) {
  }
  return search.found();
}

// WSL's GPU has no render node, and Mesa reaches it as it does a software renderer.
bool may_have_gpu() {
  return std::ranges::any_of(render_nodes(), is_usable_node) || is_usable_node("/dev/nvidiactl") ||
         is_usable_node("/dev/dxg");
}

}  // namespace vdmcheck::gl
