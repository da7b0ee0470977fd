/* The report's sentences and tables, as HTML. */
#ifndef REPORT_PROSE_H
#define REPORT_PROSE_H

#include "results/results.h"

void put_verdict(FILE *page, const struct results *results);

/* What is wrong with the model, unless nothing is or the verdict has said it. */
void put_misfit(FILE *page, const struct results *results);

void put_findings(FILE *page, const struct results *results);
void put_notices(FILE *page, const struct results *results);

/* A paragraph for a paper's methods section. */
void put_methods(FILE *page, const struct results *results);

void put_edge_table(FILE *page, const struct results *results);
void put_doubts_table(FILE *page, const struct results *results); /* needs some */
void put_diagnostics_table(FILE *page, const struct results *results);
void put_moves_table(FILE *page, const struct results *results);
void put_settings(FILE *page, const struct results *results);

#endif
