#include "io/results.h"

#include "analysis/energy.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/json.h"
#include "io/waves_file.h"

char *hw_results_write(const hw_waves *waves, const hw_run_record *record, int max_multipole,
                       double cutoff, const char *directory, hw_error *error) {
    (void)max_multipole;
    hw_series energy = hw_energy_drift_free(waves, cutoff);
    const double *last = energy.rows > 0 ? hw_series_row(&energy, energy.rows - 1) + 1 : NULL;
    hw_json json = {0};
    hw_json_open_object(&json, NULL);
    hw_run_record_add_state(record, &json);
    hw_json_numbers(&json, "radii", waves->radii, waves->radius_count);
    hw_json_numbers(&json, "energy", last, last ? waves->radius_count : 0);
    hw_run_record_add_measurements(record, &json);
    hw_json_close(&json);

    hw_text screen = {0};
    hw_text_add(&screen, "radius  energy\n");
    for (int r = 0; r < waves->radius_count && last; r++)
        hw_text_add(&screen, "%6g  %.5e\n", waves->radii[r], last[r]);
    char *path = hw_format("%s/summary.json", directory);
    if (!hw_energy_write(waves, &energy, directory, error) ||
        !hw_file_write(path, json.text.bytes, json.text.size, error)) {
        free(screen.bytes);
        screen.bytes = NULL;
    }
    free(path);
    free(json.text.bytes);
    hw_series_destroy(&energy);
    return screen.bytes;
}
