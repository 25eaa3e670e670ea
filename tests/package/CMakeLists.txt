if(NOT VDMCHECK_INSTALL OR NOT PROJECT_IS_TOP_LEVEL)
  add_test(NAME package.all COMMAND "${CMAKE_COMMAND}" -E echo "It needs VDMCHECK_INSTALL, in a top-level build")
  set_tests_properties(package.all PROPERTIES SKIP_REGULAR_EXPRESSION "It needs" LABELS quick)
  return()
endif()

vdmcheck_test(package SLOW Adoption.*:*.TheSamples* SOURCES adoption_test.cpp package_test.cpp)
add_dependencies(test_package vdmcheck)
target_compile_definitions(test_package PRIVATE
  CMAKE="${CMAKE_COMMAND}" CPACK="${CMAKE_CPACK_COMMAND}" CTEST="${CMAKE_CTEST_COMMAND}" COMPILER="${CMAKE_CXX_COMPILER}"
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}" CONFIGURATION="$<CONFIG>"
  PACKAGE_VERSION="${PROJECT_VERSION}" BUILT_WITH_GL=$<IF:$<BOOL:${VDMCHECK_GL}>,true,false>)
