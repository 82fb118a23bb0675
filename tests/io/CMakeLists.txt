# tests/runs/test_faults.py builds its own copy to preload. This one meets the warnings and the linter.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_library(faults OBJECT ../runs/faults.c)
endif()
