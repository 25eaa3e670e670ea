#include "gl/egl_search.h"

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

namespace vdmcheck::gl {
namespace {

// One way to reach a driver.
struct Route {
  std::string name;
  std::function<EGLDisplay()> open;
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

// WSL's GPU has no render node, and Mesa reaches it as it does a software renderer.
bool has_wsl_gpu() {
  return is_usable_node("/dev/dxg");
}

bool has_gpu_node() {
  return std::ranges::any_of(render_nodes(), is_usable_node) || is_usable_node("/dev/nvidiactl") ||
         has_wsl_gpu();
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
                    [device = devices[index]] { return open_display(EGL_PLATFORM_DEVICE_EXT, device); }});
  }
  return routes;
}

class ContextSearch {
 public:
  explicit ContextSearch(Accept accept) : accept_(accept) {}

  std::unique_ptr<EglContext> run() {
    std::unique_ptr<EglContext> software;
    for (const Route& route : routes()) {
      std::unique_ptr<EglContext> context = attempt(route);
      if (!context) continue;
      if (!is_software_renderer(context->renderer())) return context;
      note(route.name, context->renderer() + " is a software renderer");
      if (accept_ == Accept::kAnyRenderer && !software) software = std::move(context);
      if (software && !has_gpu_node()) break;
    }
    if (software) return software;
    throw Error("no {}OpenGL 4.3 context could be made; tried:{}",
                accept_ == Accept::kHardwareOnly ? "hardware " : "", tried_);
  }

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
    if (accept_ == Accept::kHardwareOnly && !has_gpu_node()) {
      note("/dev/dri/renderD*, /dev/nvidiactl, /dev/dxg", "none that this user may open");
      return {};
    }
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
    if (accept_ == Accept::kAnyRenderer || has_wsl_gpu()) {
      found.push_back({"surfaceless", [] { return open_display(EGL_PLATFORM_SURFACELESS_MESA, nullptr); }});
      found.insert(found.end(), devices.software.begin(), devices.software.end());
    }
    return found;
  }

  Accept accept_;
  std::string tried_;
};

}  // namespace

std::unique_ptr<EglContext> open_egl_context(Accept accept) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  return ContextSearch(accept).run();
}

}  // namespace vdmcheck::gl
