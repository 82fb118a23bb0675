/* Help with a misspelt or misplaced key. */
#pragma once

/* A new string: the valid key or group that is nearest to a lower-case name found in the given
 * group, which is "" at the top level and the list's key inside a record. */
char *hw_nearest_key(const char *group, const char *name);
