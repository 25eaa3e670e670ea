vdmcheck_test(device SOURCES trust_test.cpp LIBRARIES vdmcheck_device)

if(VDMCHECK_GL)
  vdmcheck_python_test(device choice SLOW)

  # On a driver that queues its work. VDMCHECK_DRIVER names another of scripts/on-driver.
  foreach(folder gl vision jnd vdm motion)
    add_test(NAME zink.${folder}
      COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/agreement" $<TARGET_FILE:test_${folder}>
      WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    set_tests_properties(zink.${folder} PROPERTIES SKIP_RETURN_CODE 77 LABELS "slow;zink")
  endforeach()
endif()
