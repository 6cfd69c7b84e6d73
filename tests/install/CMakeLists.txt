# scripts/check-install runs these tests. Their sources are listed here for the linters.
add_library(install_fixtures OBJECT EXCLUDE_FROM_ALL faulty.c one_workload.c parent/main.c
            ${PROJECT_SOURCE_DIR}/packaging/plugin/gclab_plain.c)
target_link_libraries(install_fixtures PRIVATE gclab::workloads)
if(GCLAB_BUILDS_gclab_microbench)
  enable_language(CXX)
  target_sources(install_fixtures PRIVATE host.cc)
  target_link_libraries(install_fixtures PRIVATE gclab::recording)
endif()
