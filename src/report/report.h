#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "results/results.h"

/* Adds report.html, which needs no other file, and a file for each figure to the open output. */
void write_report(const struct results *results);

#endif
