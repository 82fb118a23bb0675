/* What is left out of the news as numerical noise. */
#pragma once

#include "waves/burst.h"

/* Removes the trace, the noise before the burst, and everything after the burst. */
void hw_remove_noise(hw_signal *news, const hw_burst *burst, double radius);
