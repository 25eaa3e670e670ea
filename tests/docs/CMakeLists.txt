vdmcheck_python_test(docs layers)
vdmcheck_python_test(docs links)
vdmcheck_python_test(docs names)
if(VDMCHECK_INSTALL)
  vdmcheck_python_test(docs examples PROGRAMS x264 git
    ENVIRONMENT "BUILD_FOLDER=${PROJECT_BINARY_DIR}" "CONFIGURATION=$<CONFIG>")
endif()
