vdmcheck_test(run SOURCES builder_test.cpp out_folder_test.cpp store_test.cpp LIBRARIES vdmcheck_run)

# The scheduler, the store and their tests under ThreadSanitizer, which scripts/sanitize builds and runs.
if(NOT VDMCHECK_SANITIZE)
  add_executable(thread_sanitized EXCLUDE_FROM_ALL
    builder_test.cpp store_test.cpp ../base/process_test.cpp ../base/workers_test.cpp)
  foreach(folder base run)
    get_target_property(sources vdmcheck_${folder} SOURCES)
    list(TRANSFORM sources PREPEND "${PROJECT_SOURCE_DIR}/core/${folder}/")
    target_sources(thread_sanitized PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  vdmcheck_set_flags(thread_sanitized)
  set_target_properties(thread_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD_MODE GROUP)
  target_compile_definitions(thread_sanitized PRIVATE VDMCHECK_THREAD_SANITIZED VDMCHECK_VERSION="${PROJECT_VERSION}")
  target_compile_options(thread_sanitized PRIVATE -fsanitize=thread -O0 -g1)
  target_link_options(thread_sanitized PRIVATE -fsanitize=thread)
  target_link_libraries(thread_sanitized PRIVATE vdmcheck_run test_support GTest::gmock GTest::gtest_main)
endif()
