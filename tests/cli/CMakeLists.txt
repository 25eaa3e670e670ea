find_package(nlohmann_json REQUIRED)

vdmcheck_test(cli
  SOURCES
    check_gpu_test.cpp cli.cpp compare_test.cpp html_command_test.cpp models_test.cpp motion_command_test.cpp
    nightly_test.cpp rank_test.cpp report_command_test.cpp run_test.cpp sweep_test.cpp viewing_test.cpp
  LIBRARIES vdmcheck_gpu_check vdmcheck_report nlohmann_json::nlohmann_json)
target_compile_definitions(test_cli PRIVATE
  VDMCHECK_PROGRAM="$<TARGET_FILE:vdmcheck>" VDMCHECK_DOCS="${PROJECT_SOURCE_DIR}/docs")
add_dependencies(test_cli vdmcheck)

set(catalogue "${PROJECT_SOURCE_DIR}/corpora/faults/run" $<TARGET_FILE:vdmcheck>)
foreach(clip dusk cockatoo foreman)
  add_test(NAME faults.${clip} COMMAND ${catalogue} ${clip})
  set_tests_properties(faults.${clip} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
