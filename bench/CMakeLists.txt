find_package(benchmark REQUIRED)
find_package(TBB REQUIRED)

add_executable(benchmarks
  jnd_bench.cpp
  motion_bench.cpp
  sort_bench.cpp
  vdm_bench.cpp
)
vdmcheck_set_flags(benchmarks)
target_link_libraries(benchmarks PRIVATE test_vdm_reference vdmcheck_jnd3 vdmcheck_pair vdmcheck_motion TBB::tbb benchmark::benchmark_main)

add_subdirectory(calibrate)
