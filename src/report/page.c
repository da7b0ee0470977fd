#include "cli/text.h"
#include "io/output.h"
#include "report/figures.h"
#include "report/prose.h"
#include "report/report.h"
#include "report/svg.h"
#include "results/files.h"

#include <inttypes.h>
#include <string.h>

/* clang-format off */
static const char style[] =
    "body { max-width: 900px; margin: 0 auto; padding: 32px 20px 48px; background: #fff;\n"
    "  color: " INK "; font: 15px/1.5 Helvetica, Arial, sans-serif; overflow-wrap: anywhere;\n"
    "  counter-reset: figure table }\n"
    "h1 { font-size: 26px; line-height: 1.2; margin: 0 }\n"
    "h2 { font-size: 19px; margin: 40px 0 12px; padding-bottom: 4px;\n"
    "  border-bottom: 1px solid #cfd5dc; break-after: avoid }\n"
    "header p { margin: 4px 0 20px; color: " FAINT_INK " }\n"
    "#verdict, #misfit { padding: 12px 16px; border-left: 5px solid }\n"
    "#verdict h2, #misfit h2 { margin: 0; padding: 0; border: 0; font-size: 17px }\n"
    "#verdict p, #misfit p { margin: 2px 0 0; color: " INK " }\n"
    "#misfit { margin-top: 12px; background: #fdf6e3; color: #7a5200 }\n"
    ".converged { background: #edf7f0; color: #1b6b3a }\n"
    ".unconverged { background: #fdf0ec; color: #ab2f12 }\n"
    ".findings { font-size: 17px }\n"
    ".notices { padding-left: 20px; color: " FAINT_INK "; font-size: 13px }\n"
    "figure, .table { margin: 24px 0; break-inside: avoid }\n"
    "figure svg { display: block; margin: 0 auto; max-width: 100%; height: auto }\n"
    "figcaption, caption { font-size: 13px; text-align: left; color: #3b434e }\n"
    "figcaption { margin: 10px auto 0; max-width: 720px }\n"
    "figcaption::before { counter-increment: figure; content: 'Figure ' counter(figure) '. ' }\n"
    "caption::before { counter-increment: table; content: 'Table ' counter(table) '. ' }\n"
    "figcaption::before, caption::before { font-weight: bold }\n"
    "caption { padding-bottom: 8px }\n"
    ".file { color: " FAINT_INK "; font: 11px monospace; white-space: nowrap }\n"
    ".beside { display: flex; flex-wrap: wrap; gap: 0 32px; justify-content: center }\n"
    ".beside > * { flex: 1 1 min-content; margin: 12px 0; min-width: min(100%, 400px) }\n"
    ".aside { display: flex; flex-wrap: wrap; gap: 0 48px; justify-content: center }\n"
    ".aside figure { flex: 0 1 520px; margin: 12px 0 }\n"
    ".aside table { min-width: 240px }\n"
    ".table { overflow-x: auto }\n"
    "table { margin: 0 auto; border-collapse: collapse; font-size: 13px; min-width: min(100%, 380px);\n"
    "  border-bottom: 1.5px solid; font-variant-numeric: tabular-nums }\n"
    "th { white-space: nowrap; border-top: 1.5px solid; border-bottom: 1px solid }\n"
    "th, td { padding: 3px 10px; text-align: right; overflow-wrap: normal }\n"
    ".word { text-align: left; max-width: 280px; overflow-wrap: break-word }\n"
    "pre { padding: 10px 14px; background: #f4f6f8; font-size: 13px; white-space: pre-wrap }\n"
    "dl { columns: 190px; column-gap: 32px; font-size: 13px }\n"
    "dl div { display: flex; justify-content: space-between; gap: 12px; break-inside: avoid;\n"
    "  border-bottom: 1px solid " GRID "; padding: 2px 0 }\n"
    "dt { color: " FAINT_INK "; flex: none }\n"
    "dd { margin: 0 }\n"
    "@media print { body { padding: 0; font-size: 10pt } .file { display: none } }\n";
/* clang-format on */

static void put_title(FILE *page, const struct results *results)
{
    const char *path = json_string_value(json_object_get(results->run, "data"));
    const char *slash = path ? strrchr(path, '/') : NULL;
    fputs(results->latent ? "Network and clusters" : "Network", page);
    if (path) {
        fputs(" of ", page);
        put_escaped(page, slash ? slash + 1 : path);
    }
}

static void put_head(FILE *page, const struct results *results)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n<title>",
          page);
    put_title(page, results);
    fprintf(page, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<header>\n<h1>", style);
    put_title(page, results);
    char *model = model_title(results);
    fprintf(page,
            "</h1>\n<p>%" PRId64 " rows &middot; %d variable%s &middot; %s &middot; "
            "bgemix %s</p>\n</header>\n",
            results->m, results->n, plural(results->n), model, bgemix_version_string());
    free(model);
}

/* This and put_cluster_section() return false if a figure was cut short to save time. */
static bool put_network_section(FILE *page, const struct results *results)
{
    fputs("<section id=\"network\">\n<h2>Network</h2>\n", page);
    bool whole = draw_network(page, results);
    put_edge_table(page, results);
    if (pairs_in_doubt(&results->doubts) > 0)
        put_doubts_table(page, results);
    if (results->n > 1)
        draw_edge_map(page, results);
    fputs("</section>\n", page);
    return whole;
}

static bool put_cluster_section(FILE *page, const struct results *results)
{
    fprintf(page, "<section id=\"clusters\">\n<h2>%s</h2>\n<div class=\"beside\">\n",
            results->labelled ? "Classes" : "Clusters");
    if (results->latent)
        draw_components(page, results);
    draw_sizes(page, results);
    fputs("</div>\n", page);
    if (results->cluster_count > 1) {
        /* A table of many clusters needs the page's whole width. */
        fprintf(page, "<div%s>\n", results->cluster_count <= 5 ? " class=\"beside\"" : "");
        draw_profiles(page, results);
        fputs("</div>\n", page);
    }
    bool whole = !results->latent || draw_coallocation(page, results);
    fputs("</section>\n", page);
    return whole;
}

static void put_convergence_section(FILE *page, const struct results *results)
{
    fputs("<section id=\"convergence\">\n<h2>Convergence</h2>\n", page);
    draw_traces(page, results);
    fputs("<div class=\"beside\">\n", page);
    if (bgemix_posterior_chains(results->posterior) > 1 && results->n > 1)
        draw_agreement(page, results);
    put_diagnostics_table(page, results);
    fputs("</div>\n", page);
    put_moves_table(page, results);
    fputs("</section>\n", page);
}

bool write_report(const struct results *results)
{
    struct text text;
    FILE *page = text_begin(&text);
    put_head(page, results);
    put_verdict(page, results);
    put_misfit(page, results);
    put_findings(page, results);
    put_notices(page, results);
    bool whole = put_network_section(page, results);
    if (results->categories.count > 0)
        put_category_section(page, results);
    if (results->latent || results->labelled)
        whole &= put_cluster_section(page, results);
    if (results->learnt.any)
        put_learnt_section(page, results);
    put_convergence_section(page, results);
    fputs("<section id=\"methods\">\n<h2>Methods</h2>\n", page);
    put_methods(page, results);
    fputs("</section>\n<section id=\"settings\">\n<h2>Command and settings</h2>\n", page);
    put_settings(page, results);
    fputs("</section>\n</body>\n</html>\n", page);

    char *html = text_end(&text);
    FILE *out = output_create(REPORT_FILE);
    fputs(html, out);
    output_finish(out);
    free(html);
    return whole;
}
