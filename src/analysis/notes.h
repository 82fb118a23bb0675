/* The sentences that tell the user what is missing or doubtful, why, and what would help. */
#pragma once

#include "analysis/completion.h"
#include "analysis/findings.h"
#include "base/error.h"

HW_PRINTF(2) void hw_note(hw_analysis *analysis, const char *format, ...);

/* Why a record gives no totals. */
void hw_note_incomplete(hw_analysis *analysis, hw_completion completion);

/* That a hole has left the level that it needs. */
void hw_note_escape(hw_analysis *analysis);

/* What is missing from a perturbed hole's mode. */
void hw_note_instability(hw_analysis *analysis);

/* Why the totals' errors are as large as the totals. */
void hw_note_withheld(hw_analysis *analysis);

/* What deserves doubt among totals that are given. */
void hw_note_doubts(hw_analysis *analysis);

/* That a result's error is only an estimate, and why. For a finished analysis. */
void hw_note_companion(hw_analysis *analysis);

/* Repeats the plan's warnings about the results. */
void hw_note_advice(hw_analysis *analysis);
