# What the tests of both vision models share.
add_library(test_vision_support STATIC agreement.cpp pictures.cpp reference.cpp)
vdmcheck_set_flags(test_vision_support)
target_link_libraries(test_vision_support PUBLIC vdmcheck_vision test_support PRIVATE GTest::gtest)

# The calibration program's stimuli, without its optimiser.
add_library(test_stimuli STATIC "${PROJECT_SOURCE_DIR}/bench/calibrate/stimulus.cpp")
vdmcheck_set_flags(test_stimuli)
target_include_directories(test_stimuli PUBLIC "${PROJECT_SOURCE_DIR}/bench")
target_link_libraries(test_stimuli PUBLIC vdmcheck_vision)

vdmcheck_test(vision SOURCES display_test.cpp statistics_test.cpp LIBRARIES test_vision_support)
