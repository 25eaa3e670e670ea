find_package(CLI11 REQUIRED)

add_executable(vdmcheck check_gpu.cpp command_line.cpp compare.cpp info.cpp list.cpp main.cpp motion.cpp options.cpp rank.cpp report.cpp run.cpp)
vdmcheck_set_flags(vdmcheck)
target_compile_definitions(vdmcheck PRIVATE VDMCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(vdmcheck PRIVATE vdmcheck_gpu_check vdmcheck_html CLI11::CLI11)
set_target_properties(vdmcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
