find_package(nlohmann_json REQUIRED)

set(example "${PROJECT_SOURCE_DIR}/corpora/unit-test")

vdmcheck_test(api
  SOURCES host_test.cpp library_test.cpp picture.cpp
  LIBRARIES vdmcheck::core vdmcheck_measure nlohmann_json::nlohmann_json)
target_compile_definitions(test_api PRIVATE
  VDMCHECK_PROGRAM="$<TARGET_FILE:vdmcheck>" LIBRARY="$<TARGET_FILE:vdmcheck_core>" NM="${CMAKE_NM}"
  EXAMPLE="${example}" MANUAL="${PROJECT_SOURCE_DIR}/docs/library.md" WITH_GL=$<BOOL:${VDMCHECK_GL}>)
add_dependencies(test_api vdmcheck)
if(VDMCHECK_GL)
  pkg_check_modules(vdmcheck_epoxy REQUIRED IMPORTED_TARGET epoxy)
  target_link_libraries(test_api PRIVATE PkgConfig::vdmcheck_epoxy)
endif()

# The example is built as a user's test might be: as C++17, with checked containers, and with none of our flags.
add_executable(api_example "${example}/encoder_test.cpp" "${example}/encoder.cpp")
set_target_properties(api_example PROPERTIES CXX_STANDARD 17)
target_compile_definitions(api_example PRIVATE _GLIBCXX_DEBUG)
target_compile_options(api_example PRIVATE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion $<$<BOOL:${VDMCHECK_WERROR}>:-Werror>)
target_link_libraries(api_example PRIVATE vdmcheck::core)
add_test(NAME api.example COMMAND api_example)
set_tests_properties(api.example PROPERTIES LABELS "quick;api")
