# Debian's Selenium is for the system's Python, which may not be the first in PATH.
find_program(VDMCHECK_PYTHON python3 HINTS /usr/bin)
find_program(VDMCHECK_CHROMIUM NAMES chromium chromium-browser)
find_program(VDMCHECK_CHROMEDRIVER chromedriver)
execute_process(COMMAND "${VDMCHECK_PYTHON}" -c "import PIL, selenium" RESULT_VARIABLE lacks_modules ERROR_QUIET)

foreach(topic commands run size viewer)
  if(lacks_modules OR NOT VDMCHECK_CHROMIUM OR NOT VDMCHECK_CHROMEDRIVER)
    add_test(NAME page.${topic} COMMAND "${CMAKE_COMMAND}" -E echo "It needs Chromium, its driver, Selenium and Pillow")
    set_tests_properties(page.${topic} PROPERTIES SKIP_REGULAR_EXPRESSION "It needs")
  else()
    add_test(NAME page.${topic}
      COMMAND "${CMAKE_COMMAND}" -E env "VDMCHECK_PROGRAM=$<TARGET_FILE:vdmcheck>" "CHROMIUM=${VDMCHECK_CHROMIUM}"
              "CHROMEDRIVER=${VDMCHECK_CHROMEDRIVER}" "${VDMCHECK_PYTHON}" -B -m unittest -v ${topic}_test
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
endforeach()
