vdmcheck_library(jnd
  SOURCES
    bands.cpp calibrated.cpp cpu_kernels.cpp cpu_pipeline.cpp cpu_responses.cpp cpu_side.cpp gl_pipeline.cpp
    gl_responses.cpp plan.cpp
  PUBLIC vdmcheck_vision)
vdmcheck_exact_floats(jnd)
