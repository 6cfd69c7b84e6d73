# A part whose package is missing or unusable is left out, and asking for it says what to install.
# Only success is cached, so the next run of cmake finds a package that was installed meanwhile.

set(LEFT_OUT "") # a parent project may have a variable of this name

# Sets LEFT_OUT to what whoever asks for `part` is told.
function(gclab_leave_out part why packages)
  string(CONCAT LEFT_OUT "${part} is left out of this build, because ${why}. "
         "On Debian or Ubuntu, install ${packages}, then run cmake and build again")
  message(STATUS "${LEFT_OUT}")
  set(LEFT_OUT "${LEFT_OUT}" PARENT_SCOPE)
endfunction()

# gclab_try_part(PART PACKAGES [LINK] SOURCES file... LIBRARIES library...)
# Leaves the part out unless its sources compile against the libraries that were found, which may be
# too old, too new or damaged. With LINK they must link too, and so may call nothing of gclab's.
function(gclab_try_part part packages)
  cmake_parse_arguments(PARSE_ARGV 2 arg LINK "" "SOURCES;LIBRARIES")
  string(MAKE_C_IDENTIFIER "GCLAB_BUILDS_${part}" builds)
  if(${builds})
    return()
  endif()
  set(folder ${PROJECT_BINARY_DIR}/CMakeFiles/${builds})
  list(TRANSFORM arg_SOURCES PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  if(arg_LINK)
    file(WRITE ${folder}/main.c "int main(void) { return 0; }\n")
    list(APPEND arg_SOURCES ${folder}/main.c)
  else()
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  endif()
  string(APPEND CMAKE_C_FLAGS " -Werror=implicit-function-declaration")
  set(includes ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/heap/include
      ${PROJECT_SOURCE_DIR}/collectors/include ${PROJECT_SOURCE_DIR}/workloads/include)
  try_compile(${builds} ${folder} SOURCES ${arg_SOURCES} LINK_LIBRARIES ${arg_LIBRARIES}
              CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${includes}" COMPILE_DEFINITIONS -D_GNU_SOURCE
              OUTPUT_VARIABLE output)
  if(${builds})
    return()
  endif()
  # The fault may be gclab's own, which a developer's build must not hide.
  if(GCLAB_WERROR)
    message(FATAL_ERROR "${part} does not compile:\n${output}")
  endif()
  file(WRITE ${PROJECT_BINARY_DIR}/${part}.log "${output}")
  set(why "it does not compile with what is installed (see ${part}.log in the build folder)")
  gclab_leave_out(${part} "${why}" "${packages}")
  set(LEFT_OUT "${LEFT_OUT}" PARENT_SCOPE)
endfunction()

# Takes the place of a program that is left out: it prints LEFT_OUT, and ends as bad usage does.
function(gclab_add_left_out_program target)
  file(CONFIGURE OUTPUT ${target}_left_out.c CONTENT [[
#include <stdio.h>

int main(void) {
    fputs("${LEFT_OUT}\n", stderr);
    return 2;
}
]])
  add_executable(${target} ${CMAKE_CURRENT_BINARY_DIR}/${target}_left_out.c)
endfunction()
