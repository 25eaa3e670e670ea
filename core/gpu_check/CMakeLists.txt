find_package(nlohmann_json REQUIRED)

vdmcheck_library(gpu_check
  SOURCES gpu_check.cpp report.cpp
  PUBLIC vdmcheck_vision vdmcheck_motion
  PRIVATE vdmcheck_gl vdmcheck_jnd vdmcheck_vdm vdmcheck_measure vdmcheck_report nlohmann_json::nlohmann_json)
