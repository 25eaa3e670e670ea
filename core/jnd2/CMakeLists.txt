vdmcheck_library(jnd2
  SOURCES bands.cpp calibrated.cpp cpu_energies.cpp cpu_kernels.cpp gl_energies.cpp
  PUBLIC vdmcheck_jnd)
vdmcheck_exact_floats(jnd2)
