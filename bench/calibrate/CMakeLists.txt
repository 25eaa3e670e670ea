find_package(Ceres REQUIRED)

add_executable(calibrate
  experiment.cpp fit.cpp jnd.cpp jnd2.cpp main.cpp modelfest.cpp ratings.cpp report.cpp stimulus.cpp
  studies.cpp threshold_sets.cpp vdm.cpp)
vdmcheck_set_flags(calibrate)
target_include_directories(calibrate PRIVATE "${PROJECT_SOURCE_DIR}/bench")
target_link_libraries(calibrate PRIVATE vdmcheck_jnd2 vdmcheck_vdm vdmcheck_pair vdmcheck_stats Ceres::ceres)
