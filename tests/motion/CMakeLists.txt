add_library(test_motion_reference STATIC reference.cpp)
vdmcheck_set_flags(test_motion_reference)
target_link_libraries(test_motion_reference PUBLIC vdmcheck_motion test_support)

vdmcheck_test(motion
  SOURCES metrics_test.cpp search_test.cpp
  LIBRARIES test_motion_reference test_vision_support vdmcheck_psnr vdmcheck_gate)
