/* The former names of what is now in these two headers. */
#pragma once

#include "initial_data/data.h"
#include "physics/tangherlini.h"

static inline double hw_total_mu(const hw_initial_data *data) {
    return hw_properties_of(data, 4).adm_mu;
}
