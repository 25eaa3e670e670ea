vdmcheck_test(run SOURCES builder_test.cpp out_folder_test.cpp store_test.cpp LIBRARIES vdmcheck_run)

# The scheduler, the store and their tests under ThreadSanitizer, which scripts/sanitize builds and runs.
if(NOT VDMCHECK_SANITIZE)
  set(core "${PROJECT_SOURCE_DIR}/core")
  get_target_property(run_sources vdmcheck_run SOURCES)
  list(TRANSFORM run_sources PREPEND "${core}/run/")
  add_executable(thread_sanitized EXCLUDE_FROM_ALL
    ${run_sources} "${core}/base/bounded_log.cpp" "${core}/base/process.cpp" "${core}/base/workers.cpp"
    builder_test.cpp store_test.cpp ../base/process_test.cpp ../base/workers_test.cpp)
  vdmcheck_set_flags(thread_sanitized)
  set_target_properties(thread_sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_compile_definitions(thread_sanitized PRIVATE VDMCHECK_VERSION="${PROJECT_VERSION}")
  target_compile_options(thread_sanitized PRIVATE -fsanitize=thread -O0 -g1)
  target_link_options(thread_sanitized PRIVATE -fsanitize=thread)
  target_link_libraries(thread_sanitized PRIVATE vdmcheck_run test_support GTest::gmock GTest::gtest_main)
endif()
