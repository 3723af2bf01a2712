# Compiler settings for everything in this project.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# The build type for sanitizers: assertions on, line numbers, and little time spent compiling.
if(NOT CMAKE_CXX_FLAGS_CHECKED)
  set(CMAKE_CXX_FLAGS_CHECKED "-O0 -g1")
endif()
set(CMAKE_C_FLAGS_CHECKED "-O0 -g1")

if(FTBDD_ASSERTIONS)
  add_compile_definitions(FTBDD_ASSERTIONS)
else()
  add_compile_definitions($<$<CONFIG:Checked,Debug>:FTBDD_ASSERTIONS>)
endif()

if(FTBDD_UNITY)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
  # GCC takes the sources that a unity file includes for headers.
  add_compile_options("$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>")
endif()

# Fused multiply-add would make results depend on the processor.
set(flags -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -ffp-contract=off
          -ffunction-sections -fdata-sections)
if(FTBDD_WERROR)
  list(APPEND flags -Werror)
endif()
if(FTBDD_SANITIZE)
  list(APPEND flags -fsanitize=${FTBDD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${FTBDD_SANITIZE})
  # Clang links the runtime for these two only into C++ programs, and some of ours are C.
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    list(APPEND flags -fno-sanitize=vptr,function)
    # These guard nearly every access. As traps they compile a tenth faster than with messages.
    list(APPEND flags -fsanitize-trap=null,alignment,pointer-overflow)
  endif()
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:${flags}>")
# GCC 12 raises both of these falsely inside std::string and std::optional.
add_compile_options("$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict;-Wno-maybe-uninitialized>")

function(ftbdd_optimise_for_size target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Os>)
endfunction()

# Gives a shipped binary a private copy of the C++ runtime. The host's own version then does not
# matter, and not loading the shared one takes a third off the time of a small analysis.
function(ftbdd_self_contained target)
  if(NOT FTBDD_SANITIZE AND NOT APPLE)
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
  endif()
  if(MINGW)
    target_link_options(${target} PRIVATE -static)  # its thread library too
  endif()
endfunction()
