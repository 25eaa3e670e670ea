find_package(ZLIB REQUIRED)
pkg_check_modules(vdmcheck_lcms2 REQUIRED IMPORTED_TARGET lcms2)

vdmcheck_test(measure
  SOURCES conditions_test.cpp measure_test.cpp pairing_test.cpp
  LIBRARIES vdmcheck_measure PkgConfig::vdmcheck_lcms2 ZLIB::ZLIB)
