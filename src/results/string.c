#include "results/string.h"

void hw_summary_add_string(hw_json *summary, const hw_run_record *record,
                           const hw_analysis *analysis) {
    const hw_string_state *state = &record->string, *errors = &analysis->string_errors;
    if (!hw_json_open_if(summary, "string", state->sought))
        return;
    hw_json_number(summary, "last_found", state->last_found);
    hw_json_number(summary, "min_radius", state->min_radius);
    hw_json_number(summary, "min_radius_error", errors->min_radius);
    hw_json_number(summary, "max_radius", state->max_radius);
    hw_json_number(summary, "max_radius_error", errors->max_radius);
    hw_json_number(summary, "area_ratio", state->area_ratio);
    hw_json_number(summary, "area_ratio_error", errors->area_ratio);
    hw_json_number(summary, "area_fall", state->area_fall);
    hw_json_numbers(summary, "bulges", state->bulges, state->bulge_count);
    hw_json_numbers(summary, "bulge_errors", errors->bulges, state->bulge_count);
    hw_summary_add_mode(summary, "mode", &record->horizon_mode);
    hw_json_close(summary);
}

void hw_summary_read_string(const char *summary, hw_run_record *record) {
    const char *member = hw_json_member(summary, "string");
    if (!member || *member != '{')
        return;
    hw_string_state *state = &record->string;
    *state = (hw_string_state){.sought = true,
                               .last_found = hw_json_member_number(member, "last_found"),
                               .min_radius = hw_json_member_number(member, "min_radius"),
                               .max_radius = hw_json_member_number(member, "max_radius"),
                               .area_ratio = hw_json_member_number(member, "area_ratio"),
                               .area_fall = hw_json_member_number(member, "area_fall")};
    state->bulge_count = hw_json_member_numbers(member, "bulges", state->bulges, HW_MAX_BULGES);
    record->horizon_mode = hw_summary_read_mode(hw_json_member(member, "mode"));
}
