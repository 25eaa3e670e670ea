vdmcheck_library(vision
  SOURCES cpu_filters.cpp cpu_light.cpp cpu_pyramid.cpp cpu_statistics.cpp display_model.cpp fitted_curve.cpp gl_light.cpp
          gl_pyramid.cpp gl_statistics.cpp sequence.cpp statistics.cpp
  PUBLIC vdmcheck_image vdmcheck_gl hwy::hwy TBB::tbb)
vdmcheck_exact_floats(vision)
