find_package(nlohmann_json REQUIRED)
option(VDMCHECK_EXPLORE "Serve 'vdmcheck explore' through cpp-httplib, if it is installed" ON)
pkg_check_modules(vdmcheck_httplib QUIET IMPORTED_TARGET cpp-httplib>=0.11)
if(VDMCHECK_EXPLORE AND vdmcheck_httplib_FOUND)
  set(server_sources server.cpp worker.cpp)
  set(server_libraries PkgConfig::vdmcheck_httplib)
else()
  message(STATUS "vdmcheck: 'explore' will be refused, as it needs libcpp-httplib-dev")
  set(server_sources no_server.cpp)
  set(server_libraries "")
endif()

vdmcheck_library(explore
  SOURCES artefacts.cpp controls.cpp cursor.cpp encodes.cpp recipes.cpp session.cpp ${server_sources}
  PUBLIC vdmcheck_html
  PRIVATE nlohmann_json::nlohmann_json TBB::tbb ${server_libraries})
