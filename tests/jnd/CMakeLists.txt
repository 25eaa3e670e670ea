add_library(test_jnd_reference STATIC plain_pipeline.cpp reference.cpp reference2.cpp)
vdmcheck_set_flags(test_jnd_reference)
target_link_libraries(test_jnd_reference PUBLIC vdmcheck_jnd3 test_vision_support)

vdmcheck_test(jnd SLOW *.GlAgreesWithTheReference*:*.PqrHasNoJumpsInStrength*
  SOURCES backends_test.cpp behaviour_test.cpp properties_test.cpp thresholds_test.cpp
  LIBRARIES test_jnd_reference test_stimuli)
