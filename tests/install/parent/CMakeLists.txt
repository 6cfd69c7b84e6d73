# Someone else's project, which takes gclab in the given WAY and checks that nothing else came too.
cmake_minimum_required(VERSION 3.22)
project(parent LANGUAGES C)
set(release_flags "${CMAKE_C_FLAGS_RELEASE}")

if(WAY STREQUAL package)
  find_package(gclab 0.2 REQUIRED)
elseif(WAY STREQUAL subdirectory)
  add_subdirectory(${GCLAB_SOURCE} gclab)
else()
  include(FetchContent)
  FetchContent_Declare(gclab SOURCE_DIR ${GCLAB_SOURCE})
  FetchContent_MakeAvailable(gclab)
endif()

get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
get_target_property(options gclab::gclab INTERFACE_COMPILE_OPTIONS)
get_target_property(libraries gclab::gclab INTERFACE_LINK_LIBRARIES)
if(CMAKE_BUILD_TYPE OR CMAKE_C_STANDARD OR NOT CMAKE_C_FLAGS_RELEASE STREQUAL release_flags
   OR CXX IN_LIST languages OR options OR libraries OR TARGET gclab)
  message(FATAL_ERROR "gclab changed its parent project")
endif()

add_executable(parent main.c)
target_compile_options(parent PRIVATE -Werror)
target_compile_definitions(parent PRIVATE IN_PARENT)
target_link_libraries(parent PRIVATE gclab::gclab)
