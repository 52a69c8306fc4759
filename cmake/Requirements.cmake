# How a missing or unfit dependency is reported. The complaints are gathered, so that one run of
# CMake shows them all.

function(graze_complain)
  string(CONCAT text ${ARGN})
  set_property(GLOBAL APPEND_STRING PROPERTY graze_complaints "${text}\n")
endfunction()

function(graze_stop_if_unfit)
  get_property(text GLOBAL PROPERTY graze_complaints)
  if(text)
    message(FATAL_ERROR "${text}docs/install.md shows how to build without root, also with Spack.")
  endif()
endfunction()

# Sets OUT to what is wrong with the version FOUND, or to nothing. FOUND is empty if there is none.
function(graze_judge out library found least)
  set(fault "")
  if(found STREQUAL "")
    set(fault "${library} was not found, and graze needs ${least} or later.")
  elseif(NOT found VERSION_GREATER_EQUAL least)
    set(fault "${library} ${found} was found, but graze needs ${least} or later.")
  endif()
  set(${out} "${fault}" PARENT_SCOPE)
endfunction()

# graze_refuse(FAULT DEBIAN_PACKAGE [another cure...])
function(graze_refuse fault package)
  graze_complain("${fault} On Debian 12 or later: apt-get install ${package}. Elsewhere, load a "
                 "module that has it or add its prefix to CMAKE_PREFIX_PATH. " ${ARGN})
endfunction()

# Drops the matching variables from the cache, where a refused library would outlive its cure.
function(graze_forget pattern)
  get_cmake_property(names CACHE_VARIABLES)
  list(FILTER names INCLUDE REGEX "${pattern}")
  foreach(name ${names})
    unset(${name} CACHE)
  endforeach()
endfunction()

function(graze_forget_module prefix)
  graze_forget("^(pkgcfg_lib_${prefix}_.*|__pkg_config_checked_${prefix}|${prefix}_FOUND)$")
endfunction()

# Sets OUT to the value that the header gives the macro, or to nothing.
function(graze_read_macro out header macro)
  set(value "")
  if(EXISTS "${header}")
    file(STRINGS "${header}" line REGEX "^#[ \t]*define[ \t]+${macro}[ \t]" LIMIT_COUNT 1)
    if(line MATCHES "${macro}[ \t]+([^ \t]+)")
      set(value "${CMAKE_MATCH_1}")
    endif()
  endif()
  set(${out} "${value}" PARENT_SCOPE)
endfunction()

# graze_dependency(NAME lib...) makes dep::NAME, which is what the layers link.
function(graze_dependency name)
  add_library(dep::${name} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(dep::${name} INTERFACE ${ARGN})
endfunction()
