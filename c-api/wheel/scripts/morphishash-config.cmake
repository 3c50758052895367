# Lets find_package(morphishash) work on Windows, where pip puts commands in a folder named Scripts. CMake searches the
# parent of a folder on PATH only if that folder is named bin, and otherwise the folder itself.
if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/../share/morphishash")
  include("${CMAKE_CURRENT_LIST_DIR}/../share/morphishash/morphishash-config.cmake")
else()
  # `pip install --user` puts Scripts one level deeper.
  include("${CMAKE_CURRENT_LIST_DIR}/../../share/morphishash/morphishash-config.cmake")
endif()
