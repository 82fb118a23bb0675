#include "base/memory.h"
#include "initial_data/kind.h"
#include "initial_data/perturbation.h"
#include "initial_data/target_mass.h"

const hw_data_kind *hw_kind_of(const hw_initial_data *data) {
#define KIND(name, ...) &hw_##name,
    static const hw_data_kind *const kinds[] = {HW_DATA_KINDS(KIND)};
    int k = 0;
    while (k < HW_LENGTH(kinds) - 1 && !kinds[k]->applies(data))
        k++;
    return kinds[k];
}

static bool is_deformed(const hw_initial_data *data) {
    return data->perturbation.amplitude != 0 && !hw_kind_of(data)->seeds;
}

bool hw_has_sources(const hw_initial_data *data) {
    return data->hole_count > 0 || *data->file || hw_kind_of(data) != &hw_superposed_data;
}

void hw_prepare_data(hw_initial_data *data, int D) {
    if (hw_kind_of(data)->prepare)
        hw_kind_of(data)->prepare(data, D);
    hw_meet_target_masses(hw_kind_of(data), data, D);
    if (is_deformed(data))
        data->perturbation.radius = hw_properties_of(data, D).bodies[0].radius;
}

hw_data_properties hw_properties_of(const hw_initial_data *data, int D) {
    hw_data_properties properties = hw_kind_of(data)->properties(data, D);
    hw_check_target_masses(data, &properties);
    if (is_deformed(data))
        hw_perturb_properties(data, &properties);
    if (data->period > 0 || data->perturbation.amplitude != 0)
        properties.no_solver = data->period > 0
                                   ? "the solver needs flat space far away in every direction, "
                                     "which a period does not leave"
                                   : "the solver would undo the perturbation";
    if (data->period == 0 || properties.fault)
        return properties;
    properties.grid_dimensions = properties.grid_dimensions < 2 ? 2 : properties.grid_dimensions;
    if (!hw_kind_of(data)->repeats || is_deformed(data))
        properties.no_period =
            "only a string or a wave packet can have a period, or holes without a momentum, "
            "an angular_momentum or a perturbation";
    properties.fault = properties.no_period;
    properties.fault_key = &data->period;
    return properties;
}

void hw_initial_values(const hw_initial_data *data, hw_symmetry symmetry, const hw_gauge *gauge,
                       const double x[3], double *values) {
#define CONVERSION(name) hw_to_bssn_##name,
    static hw_to_bssn *const conversions[] = {HW_CLASSES(CONVERSION)};
    conversions[hw_class_index(symmetry)](data, symmetry, gauge, x, values);
}
