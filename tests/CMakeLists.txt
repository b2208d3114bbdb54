find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Seconds. The limit is for hangs: a slow or busy machine must never reach it.
set(only_a_hang 1800)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     support/*.cpp hw/*.cpp sw/*.cpp tb/*.cpp rtl/*.cpp waves/*.cpp docs/*.cpp boot/*.cpp)
add_executable(pagewave_tests main.cpp ${sources} ../examples/tlm/tlm_mmu.cpp)
pagewave_configure(pagewave_tests)
# The tests spend their time in the product, so compiling them quickly matters more.
target_compile_options(pagewave_tests PRIVATE -O0)
target_compile_definitions(pagewave_tests PRIVATE
  PAGEWAVE_BINARY="$<TARGET_FILE:pagewave>" PAGEWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(pagewave_tests PRIVATE
  pagewave::main fmt::fmt LibArchive::LibArchive GTest::gtest GTest::gmock rapidcheck)
add_dependencies(pagewave_tests pagewave my-pagewave weighted-pagewave monitored-pagewave tlm-platform)
gtest_discover_tests(pagewave_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
  PROPERTIES TIMEOUT ${only_a_hang} ENVIRONMENT PAGEWAVE_CACHE=${PROJECT_BINARY_DIR}/cache)

# Debian's Python, since that is the one with Debian's Selenium.
find_program(PAGEWAVE_PYTHON python3 HINTS /usr/bin)
if(PAGEWAVE_PYTHON)
  add_test(NAME Browser.Report COMMAND ${PAGEWAVE_PYTHON}
           ${CMAKE_CURRENT_SOURCE_DIR}/browser/report_test.py $<TARGET_FILE:pagewave>)
  set_tests_properties(Browser.Report PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT ${only_a_hang})
  add_test(NAME Study.Arithmetic COMMAND ${PAGEWAVE_PYTHON}
           ${CMAKE_CURRENT_SOURCE_DIR}/study/arithmetic_test.py)
endif()

# Always compiled, so that it cannot rot, but linked only where there is a libFuzzer.
add_library(pagewave_fuzz_entry OBJECT fuzz/fuzz_parsers.cpp)
pagewave_configure(pagewave_fuzz_entry)
target_link_libraries(pagewave_fuzz_entry PUBLIC pagewave::tb)
if(PAGEWAVE_SANITIZE)
  add_executable(pagewave_fuzz $<TARGET_OBJECTS:pagewave_fuzz_entry>)
  target_link_libraries(pagewave_fuzz PRIVATE pagewave::tb)
  target_link_options(pagewave_fuzz PRIVATE -fsanitize=fuzzer)
endif()
