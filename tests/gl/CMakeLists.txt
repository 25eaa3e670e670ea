vdmcheck_test(gl SLOW GlQueue.*
  SOURCES faults_test.cpp gl_test.cpp queue_test.cpp shaders_test.cpp sort_test.cpp
  LIBRARIES vdmcheck_gl vdmcheck_measure ${CMAKE_DL_LIBS})
target_compile_definitions(test_gl PRIVATE VDMCHECK_SHADERS="${PROJECT_SOURCE_DIR}/shaders")

# These play a host application, which calls EGL itself.
if(VDMCHECK_GL)
  pkg_check_modules(vdmcheck_epoxy REQUIRED IMPORTED_TARGET epoxy)
  target_sources(test_gl PRIVATE host_test.cpp)
  target_link_libraries(test_gl PRIVATE PkgConfig::vdmcheck_epoxy)
  target_compile_definitions(test_gl PRIVATE EGL_NO_X11)
else()
  add_test(NAME gl.Host COMMAND "${CMAKE_COMMAND}" -E echo "this build has no GL")
  set_tests_properties(gl.Host PROPERTIES SKIP_REGULAR_EXPRESSION "no GL" LABELS quick)
endif()
