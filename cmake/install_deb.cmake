# `cpack` in the build folder makes a .deb. It keeps its symbols: `gclab cache` names functions.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gclab maintainers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs, checks and compares garbage collectors on programs, traces and heap\n\
snapshots, and plots the results. The collectors also come as a C library.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "valgrind, gcc | c-compiler, lld, pkgconf | pkg-config, npm")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)

install(FILES LICENSE TYPE DOC RENAME copyright) # where Debian's policy looks for it
include(CPack)
