// A host application that links the library may use EGL itself, on the same thread and the same display.

#include <epoxy/egl.h>
#include <gmock/gmock.h>

#include <tuple>

#include "base/error_message.h"
#include "gl/context.h"

namespace vdmcheck::test {
namespace {

auto egl_thread_state() {
  return std::tuple(eglQueryAPI(), eglGetCurrentDisplay(), eglGetCurrentContext(),
                    eglGetCurrentSurface(EGL_DRAW), eglGetCurrentSurface(EGL_READ));
}

EGLDisplay display_of(gl::Context& context) {
  const gl::Current held = context.make_current();
  return eglGetCurrentDisplay();
}

void expect_thread_left_alone() {
  const auto before = egl_thread_state();
  {
    gl::Context context;
    EXPECT_EQ(egl_thread_state(), before);
    gl::Buffer buffer(context, sizeof(int));
    buffer.write(std::array{7});
    EXPECT_EQ(egl_thread_state(), before);
    EXPECT_EQ(buffer.read<int>()[0], 7);
    context.add_source("test/broken.glsl", "nonsense");
    EXPECT_THROW(context.program("test/broken.glsl"), Error);
    EXPECT_EQ(egl_thread_state(), before);
  }
  EXPECT_EQ(egl_thread_state(), before);
}

TEST(Host, WithNoContextIsLeftWithNone) {
  ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
  expect_thread_left_alone();
}

TEST(Host, KeepsItsContextSurfaceAndApi) {
  gl::Context ours;
  EGLDisplay display = display_of(ours);
  constexpr EGLint kWanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
                                EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  if (!eglChooseConfig(display, kWanted, &config, 1, &count) || count == 0)
    GTEST_SKIP() << "this display has no pixel buffers for OpenGL ES";
  constexpr EGLint kVersion[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
  constexpr EGLint kSize[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
  ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, kVersion);
  EGLSurface surface = eglCreatePbufferSurface(display, config, kSize);
  ASSERT_TRUE(eglMakeCurrent(display, surface, surface, context));

  expect_thread_left_alone();

  EXPECT_TRUE(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
  EXPECT_TRUE(eglDestroySurface(display, surface));  // so the display was not terminated
  EXPECT_TRUE(eglDestroyContext(display, context));
}

// In a process of its own, as it ends every context on the display.
TEST(Host, ThatTerminatesTheDisplayGetsAnErrorAndMayStartAgain) {
  const auto terminate_and_go_on = [] {
    {
      gl::Context context;
      const gl::Buffer buffer(context, sizeof(int));
      eglTerminate(display_of(context));
      std::fputs(error_message([&] { buffer.read<int>(); }).c_str(), stderr);
    }
    gl::Context again;
    return gl::Buffer(again, sizeof(int)).read<int>()[0];
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(std::_Exit(terminate_and_go_on()), testing::ExitedWithCode(0), "the context is lost");
}

}  // namespace
}  // namespace vdmcheck::test
