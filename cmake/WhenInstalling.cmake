# Functions for the script that `cmake --install` runs. Relative paths are under the prefix.
cmake_policy(VERSION 3.20)

# As a macro, so that the file joins the script's own manifest.
macro(graze_install_text path text)
  message(STATUS "Installing: $ENV{DESTDIR}${${path}}")
  get_filename_component(graze_folder "${${path}}" DIRECTORY)
  file(INSTALL DESTINATION "${graze_folder}" TYPE DIRECTORY FILES "" MESSAGE_NEVER)
  file(WRITE "$ENV{DESTDIR}${${path}}" "${${text}}")
  file(CHMOD "$ENV{DESTDIR}${${path}}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${${path}}")
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endmacro()

# Installs what a command of the built program, `graze_program`, prints.
function(graze_install_output command file)
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  get_filename_component(file "${file}" ABSOLUTE BASE_DIR "${prefix}")
  execute_process(COMMAND "${graze_program}" ${command} OUTPUT_VARIABLE output
                  COMMAND_ERROR_IS_FATAL ANY)
  graze_install_text(file output)
endfunction()

# Gives each Python that looks for packages under the prefix a .pth file, which leads to `packages`.
function(graze_tell_python packages)
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  get_filename_component(packages "${packages}" ABSOLUTE BASE_DIR "${prefix}")
  set(ask [[
import os, site, sys
lib = os.path.realpath(sys.argv[1]).rstrip("/") + "/lib"
own = [site.getusersitepackages()] if site.ENABLE_USER_SITE else []
found = [each for each in map(os.path.realpath, site.getsitepackages() + own) if each.startswith(lib)]
if found and sys.version_info >= (3, 9):
    print(os.path.relpath(found[0], os.path.realpath(sys.argv[1])), sys.executable, sep=";", end="")
]])
  foreach(python "${prefix}/bin/python3" python3 /usr/bin/python3)
    execute_process(COMMAND "${python}" -c "${ask}" "${prefix}" OUTPUT_VARIABLE answer ERROR_QUIET)
    if(NOT answer)
      continue()
    endif()
    list(POP_FRONT answer site)
    if(NOT site IN_LIST sites)
      list(APPEND sites "${site}")
      file(RELATIVE_PATH line "${prefix}/${site}" "${packages}")
      string(APPEND line "\n")
      set(file "${prefix}/${site}/graze.pth")
      graze_install_text(file line)
      message(STATUS "`import graze` works in ${answer}")
    endif()
  endforeach()
  if(sites)
    message(STATUS "For another Python: export PYTHONPATH=\"${packages}\"")
  else()
    message(STATUS "No Python looks under this prefix. For `import graze`: "
                   "export PYTHONPATH=\"${packages}\"")
  endif()
endfunction()
