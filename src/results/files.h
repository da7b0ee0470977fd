/* The files of a fit's folder. Scripts depend on these names. */
#ifndef RESULTS_FILES_H
#define RESULTS_FILES_H

#define SUMMARY_FILE "summary.json"
#define POSTERIOR_FILE "posterior.bgx"
#define CHECKPOINT_FILE "checkpoint.bgx"
#define EDGES_FILE "edges.csv"
#define EDGE_AGREEMENT_FILE "edge_agreement.csv"
#define CATEGORY_EDGES_FILE "category_edges.csv"
#define SHIFTS_FILE "shifts.csv"
#define CLUSTERS_FILE "clusters.csv"
#define COALLOCATION_FILE "coallocation.csv"
#define IMPUTED_FILE "imputed.csv"
#define COEFFICIENTS_FILE "coefficients.csv"
#define TOTAL_EFFECTS_FILE "total_effects.csv"
#define NETWORK_FILE "network.dot"
#define REPORT_FILE "report.html"

#define NETWORK_FIGURE "figures/network.svg"
#define EDGES_FIGURE "figures/edges.svg"
#define EDGES_IMAGE "figures/edges.png"
#define COALLOCATION_FIGURE "figures/coallocation.svg"
#define COALLOCATION_IMAGE "figures/coallocation.png"
#define COMPONENTS_FIGURE "figures/components.svg"
#define SIZES_FIGURE "figures/sizes.svg"
#define PROFILES_FIGURE "figures/profiles.svg"
#define ROWS_FIGURE "figures/rows.svg"
#define WEIGHTS_FIGURE "figures/weights.svg"
#define TRACES_FIGURE "figures/traces.svg"
#define AGREEMENT_FIGURE "figures/agreement.svg"

#endif
