add_library(test_vdm_reference STATIC reference.cpp)
vdmcheck_set_flags(test_vdm_reference)
target_link_libraries(test_vdm_reference PUBLIC vdmcheck_vdm test_vision_support)

vdmcheck_test(vdm SLOW *.GlAgreesWithTheReference*
  SOURCES backends_test.cpp thresholds_test.cpp LIBRARIES test_vdm_reference test_stimuli)
