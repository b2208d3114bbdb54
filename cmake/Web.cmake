# Stands in for Dependencies.cmake under Emscripten, where none of the host's libraries can be
# linked. scripts/web unpacks the sources that are compiled here; the other libraries are headers.
set(PAGEWAVE_WEB_SOURCES ${PROJECT_BINARY_DIR}/sources CACHE PATH "SystemC's, zlib's and zstd's")

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_C_FLAGS_RELEASE "-Os -DNDEBUG")
add_compile_options(-fwasm-exceptions)

function(pagewave_web_library name include_folder)
  string(REPLACE "::" "_" target web_${name})
  if(ARGN)
    add_library(${target} STATIC ${ARGN})
    target_compile_options(${target} PRIVATE -w)
    target_include_directories(${target} SYSTEM PUBLIC ${include_folder})
  else()
    add_library(${target} INTERFACE)
    target_include_directories(${target} SYSTEM INTERFACE ${include_folder})
  endif()
  add_library(${name} ALIAS ${target})
endfunction()

# All of /usr/include would hide Emscripten's own C library.
set(headers ${PROJECT_BINARY_DIR}/headers)
file(MAKE_DIRECTORY ${headers})
foreach(name CLI fmt nlohmann toml++ xxhash.h)
  file(CREATE_LINK /usr/include/${name} ${headers}/${name} SYMBOLIC)
endforeach()
foreach(name CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
  pagewave_web_library(${name} ${headers})
endforeach()
target_compile_definitions(web_fmt_fmt INTERFACE FMT_HEADER_ONLY)

file(CONFIGURE OUTPUT xxhash.c CONTENT "#include <xxhash.h>\n")
pagewave_web_library(PkgConfig::xxhash ${headers} ${PROJECT_BINARY_DIR}/xxhash.c)
target_compile_definitions(web_PkgConfig_xxhash PRIVATE XXH_STATIC_LINKING_ONLY XXH_IMPLEMENTATION)

# The model has no SC_THREAD, so the coroutines of SC_USE_PTHREADS are never started.
set(systemc ${PAGEWAVE_WEB_SOURCES}/systemc/src)
file(GLOB_RECURSE sources ${systemc}/sysc/*.cpp)
list(FILTER sources EXCLUDE REGEX "/packages/|/fx/|/sc_main\\.cpp$")
pagewave_web_library(SystemC::systemc ${systemc} ${sources})
target_compile_definitions(web_SystemC_systemc PUBLIC SC_USE_PTHREADS PRIVATE SC_BUILD)

file(GLOB sources ${PAGEWAVE_WEB_SOURCES}/zlib/*.c)
list(FILTER sources EXCLUDE REGEX "/gz[a-z]*\\.c$")
pagewave_web_library(ZLIB::ZLIB ${PAGEWAVE_WEB_SOURCES}/zlib ${sources})

set(zstd ${PAGEWAVE_WEB_SOURCES}/libzstd/lib)
file(GLOB sources ${zstd}/common/*.c ${zstd}/compress/*.c ${zstd}/decompress/*.c)
pagewave_web_library(PkgConfig::zstd ${zstd} ${sources})

# The page runs one command in each instance of the module, and gives it its files.
add_link_options(-fwasm-exceptions -sMODULARIZE -sEXPORT_NAME=startPagewave -sINVOKE_RUN=0
  -sEXIT_RUNTIME -sEXPORTED_RUNTIME_METHODS=[callMain,FS] -lworkerfs.js -lnodefs.js
  -sENVIRONMENT=worker,node -sDYNAMIC_EXECUTION=0 -sWASM_BIGINT
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sTOTAL_STACK=8MB)
