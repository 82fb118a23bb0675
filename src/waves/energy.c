#include "waves/energy.h"

#include "base/memory.h"
#include "waves/news.h"

static hw_series empty_table(const hw_waves *waves) {
    hw_series table = {.columns = 1 + waves->radius_count};
    for (int row = 0; row < waves->omega.rows; row++)
        hw_series_append(&table, hw_series_row(&waves->omega, row)[0]);
    return table;
}

static void fill_column(hw_series *table, int column, const hw_signal *news, double unit) {
    double *energy = hw_signal_energy_so_far(news);
    for (int row = 0; row < news->rows; row++)
        hw_series_row(table, row)[column] = energy[row] / unit;
    free(energy);
}

hw_series hw_energy_plain(const hw_waves *waves) {
    hw_series table = empty_table(waves);
    for (int r = 0; r < waves->radius_count; r++) {
        hw_signal news = hw_signal_from_waves(waves, r);
        hw_signal_integrate(&news);
        fill_column(&table, 1 + r, &news, hw_waves_energy_unit(waves));
        free(news.data);
    }
    return table;
}

hw_series hw_energy_drift_free(const hw_waves *waves, double cutoff, const hw_burst *burst) {
    hw_series table = empty_table(waves);
    for (int r = 0; r < waves->radius_count; r++) {
        hw_signal news = hw_news(waves, r, hw_news_cutoff(waves, r, cutoff), burst);
        fill_column(&table, 1 + r, &news, hw_waves_energy_unit(waves));
        free(news.data);
    }
    return table;
}
