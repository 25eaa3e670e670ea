# CPack runs this on the staged files, to give them the form that chapter 12 of the Debian Policy Manual asks for.

if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

# Without it, CPack would go on to make a package that lacks most of its dependencies.
find_program(shlibdeps dpkg-shlibdeps)
if(NOT shlibdeps)
  message(FATAL_ERROR "The .deb needs dpkg-shlibdeps, which is in the package dpkg-dev")
endif()

set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")
set(documents "${share}/doc/vdmcheck")
file(RENAME "${documents}/LICENSE" "${documents}/copyright")

file(COPY "${CMAKE_CURRENT_LIST_DIR}/lintian-overrides" DESTINATION "${share}/lintian/overrides"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
file(RENAME "${share}/lintian/overrides/lintian-overrides" "${share}/lintian/overrides/vdmcheck")

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${documents}/changelog" "vdmcheck (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Version ${CPACK_PACKAGE_VERSION}. The Git history lists its changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(CHMOD "${documents}/changelog" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)

file(GLOB manual_pages "${share}/man/man*/*.[1-9]")
execute_process(COMMAND gzip --best --no-name "${documents}/changelog" ${manual_pages} COMMAND_ERROR_IS_FATAL ANY)
