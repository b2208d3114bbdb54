pagewave_add_layer(tb)
target_compile_definitions(pagewave_tb PRIVATE PAGEWAVE_VERSION="${PROJECT_VERSION}")
target_link_libraries(pagewave_tb
  PUBLIC pagewave::hw pagewave::sw nlohmann_json::nlohmann_json
  PRIVATE fmt::fmt $<BUILD_INTERFACE:CLI11::CLI11> LibArchive::LibArchive PkgConfig::xxhash
          Threads::Threads)
# CLI11 is slow to compile, and this is the only file that includes it.
set_source_files_properties(cli/command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS -O1)

add_executable(pagewave main.cpp)
target_link_libraries(pagewave PRIVATE pagewave::tb)
pagewave_configure(pagewave)
