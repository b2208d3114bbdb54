# The contract between hardware and software. It is all headers, and knows nothing of SystemC.
add_library(pagewave_arch INTERFACE)
add_library(pagewave::arch ALIAS pagewave_arch)
set_target_properties(pagewave_arch PROPERTIES EXPORT_NAME arch)
target_compile_features(pagewave_arch INTERFACE cxx_std_17)
target_include_directories(pagewave_arch INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/pagewave>)

# The OS links to the trackers' declarations, so they are apart from what needs SystemC.
pagewave_add_layer(trackers INCLUDE REGEX "^tracker/")
if(EMSCRIPTEN)
  pagewave_add_layer(hw EXCLUDE REGEX "^(tracker|hart|devices)/")
elseif(NOT PAGEWAVE_ALL_COMMANDS)
  pagewave_add_layer(hw EXCLUDE REGEX "^(tracker|hart|devices|core)/")
else()
  pagewave_add_layer(hw EXCLUDE REGEX "^tracker/")
endif()
target_link_libraries(pagewave_hw PUBLIC pagewave::trackers SystemC::systemc)
