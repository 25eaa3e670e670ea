vdmcheck_library(gpu_check
  SOURCES gpu_check.cpp
  PUBLIC vdmcheck_vision vdmcheck_motion
  PRIVATE vdmcheck_gl vdmcheck_jnd2 vdmcheck_vdm vdmcheck_measure)
vdmcheck_sanitize_unoptimised(vdmcheck_gpu_check)
