#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "results/results.h"

/* Adds report.html, which needs no other file, and a file for each figure to the open output.
 * Returns false if a slow figure was left out or simplified to save time. */
bool write_report(const struct results *results);

/* Gives Graphviz no more than `seconds` in all, for a run that is already past its time limit. */
void hurry_layout(double seconds);

#endif
