if(EMSCRIPTEN)
  # A browser starts no other program, and has no libarchive.
  pagewave_add_layer(tb EXCLUDE REGEX
    "^(cli/)?(record|convert|verify|wrap|export|boot|unbuilt)[/_]|^io/(extract|packed_output)")
elseif(PAGEWAVE_ALL_COMMANDS)
  pagewave_add_layer(tb EXCLUDE REGEX "^cli/unbuilt_")
else()
  pagewave_add_layer(tb EXCLUDE REGEX "^(cli/)?(cost|verify|export|boot)[/_]|^board/core_")
endif()
# These leave their folders' groups, so that completing a build compiles nothing twice.
set_source_files_properties(cli/cost_command.cpp cli/cost_options.cpp cli/verify_command.cpp
  cli/export_command.cpp cli/boot_command.cpp cli/unbuilt_commands.cpp
  PROPERTIES UNITY_GROUP later_commands)
set_source_files_properties(board/core_board.cpp PROPERTIES UNITY_GROUP core_board)

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/rtl/*.sv ${PROJECT_SOURCE_DIR}/examples/machines/*.toml
     ${PROJECT_SOURCE_DIR}/hw/arch/pagewave_*.h ${PROJECT_SOURCE_DIR}/sw/driver/*.h export/files/*
     record/*.c record/*.sh rtl/*.in rtl/*.sv rtl/*.vlt cost/*.ys cost/*.tcl cost/*.sv cost/sram.txt
     page/page.html page/common/* page/run/* page/steps/* page/sweep/* page/waves/*)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE embedded_paths)
list(JOIN embedded "," embedded)
add_custom_command(OUTPUT embedded.cpp VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFILES=${embedded} -DOUTPUT=embedded.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded_paths} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
target_sources(pagewave_tb PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)

target_compile_definitions(pagewave_tb PRIVATE PAGEWAVE_VERSION="${PROJECT_VERSION}")
target_link_libraries(pagewave_tb
  PUBLIC pagewave::hw pagewave::sw nlohmann_json::nlohmann_json
  PRIVATE fmt::fmt $<BUILD_INTERFACE:CLI11::CLI11> tomlplusplus::tomlplusplus
          ZLIB::ZLIB PkgConfig::zstd PkgConfig::xxhash)
if(NOT EMSCRIPTEN)
  target_link_libraries(pagewave_tb PRIVATE LibArchive::LibArchive LibLZMA::LibLZMA BZip2::BZip2
                        PkgConfig::lz4 ${PAGEWAVE_LIBFDT} Threads::Threads ${CMAKE_DL_LIBS})
endif()
# CLI11 is slow to compile, and this is the only file that includes it.
set_source_files_properties(cli/command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(EMSCRIPTEN)
  set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O1)
else()
  # These prepare a run or tell of it. The exceptions work on each reference or cycle.
  pagewave_optimize_lightly(pagewave_tb
    SOURCES "^(cli|config|cost|export|output|page|quiz|report|rtl|script|sweep)/"
    EXCEPT "/(event_log|comparison|rtl_blocks|rtl_instance|rtl_mmu_module|verilated_tracker)\\.")
endif()

add_library(pagewave_main STATIC quiet_main.cpp)
add_library(pagewave::main ALIAS pagewave_main)
set_target_properties(pagewave_main PROPERTIES EXPORT_NAME main)
target_link_libraries(pagewave_main PUBLIC pagewave::tb)
pagewave_configure(pagewave_main)

add_executable(pagewave main.cpp)
target_link_libraries(pagewave PRIVATE pagewave::main)
pagewave_configure(pagewave)
