# The compiler settings that all of the project's own targets share.
function(pagewave_configure target)
  # -fno-plt: each clock edge makes several calls into libsystemc.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -fno-plt
                         $<$<BOOL:${PAGEWAVE_WERROR}>:-Werror>)
  if(EMSCRIPTEN)
    # size_t has 32 bits there, so every frame number that indexes a vector is narrowed. In place
    # of a warning for each, the program stops if one ever loses a bit.
    target_compile_options(${target} PRIVATE -Wno-shorten-64-to-32
      -fsanitize=implicit-unsigned-integer-truncation -fsanitize-trap=all)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PAGEWAVE_UNITY} UNITY_BUILD_MODE GROUP)
  # One translation unit for each subfolder.
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    if(source MATCHES "^([a-z_]+)/")
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
    endif()
  endforeach()
endfunction()

# pagewave_add_layer(hw) makes pagewave::hw from the .cpp files in the subfolders of this one.
# Any further arguments filter them, as in list(FILTER).
function(pagewave_add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources INCLUDE REGEX "/")
  if(ARGN)
    list(FILTER sources ${ARGN})
  endif()
  add_library(pagewave_${name} STATIC ${sources})
  add_library(pagewave::${name} ALIAS pagewave_${name})
  set_target_properties(pagewave_${name} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(pagewave_${name} PUBLIC pagewave::arch)
  pagewave_configure(pagewave_${name})
endfunction()

# Compiles a target's SOURCES, a regular expression, in about half the time, and so makes them
# slower. Call it last: they get the settings that the target has.
function(pagewave_optimize_lightly target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SOURCES;EXCEPT" "")
  get_target_property(sources ${target} SOURCES)
  set(light ${sources})
  list(FILTER light INCLUDE REGEX ${arg_SOURCES})
  list(FILTER light EXCLUDE REGEX ${arg_EXCEPT})
  list(REMOVE_ITEM sources ${light})

  # A file with options of its own would leave its unity group, so they become a target.
  add_library(${target}_light OBJECT ${light})
  foreach(property COMPILE_DEFINITIONS COMPILE_FEATURES COMPILE_OPTIONS INCLUDE_DIRECTORIES
                   LINK_LIBRARIES UNITY_BUILD UNITY_BUILD_MODE)
    get_property(value TARGET ${target} PROPERTY ${property})
    set_property(TARGET ${target}_light PROPERTY ${property} ${value})
  endforeach()
  target_compile_options(${target}_light PRIVATE $<$<CONFIG:Release>:-Og>)
  set_property(TARGET ${target} PROPERTY SOURCES ${sources} $<TARGET_OBJECTS:${target}_light>)
endfunction()
