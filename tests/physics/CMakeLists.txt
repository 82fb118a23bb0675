# The equations are tested against the computation in all dimensions.
add_subdirectory(../reference ../reference)
