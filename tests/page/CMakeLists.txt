foreach(topic before commands run size viewer)
  vdmcheck_python_test(page ${topic} MODULES PIL selenium PROGRAMS chromium chromedriver)
endforeach()
