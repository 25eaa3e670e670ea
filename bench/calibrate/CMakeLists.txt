find_package(Ceres REQUIRED)

add_executable(calibrate
  experiment.cpp fit.cpp jnd.cpp jnd3.cpp joint_fit.cpp jpeg_encoders.cpp main.cpp modelfest.cpp parabola.cpp
  ratings.cpp report.cpp stimulus.cpp studies.cpp threshold_sets.cpp vdm.cpp video_changes.cpp)
vdmcheck_set_flags(calibrate)
target_include_directories(calibrate PRIVATE "${PROJECT_SOURCE_DIR}/bench")
target_link_libraries(calibrate
  PRIVATE vdmcheck_jnd3 vdmcheck_vdm vdmcheck_measure vdmcheck_pair vdmcheck_stats Ceres::ceres)
