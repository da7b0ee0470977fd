#include "support/tables.h"

#include "base/buffer.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

bgemix_status parse_table(const char *text, const char *settings, bgemix_dataset **dataset)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *read = NULL;
    bgemix_status status = bgemix_dataset_parse(text, (int64_t)strlen(text), options, &read);
    bgemix_options_free(options);
    if (dataset)
        *dataset = read;
    else
        bgemix_dataset_free(read);
    return status;
}

bgemix_dataset *table_from(const char *text, const char *settings)
{
    bgemix_dataset *dataset;
    bgemix_status status = parse_table(text, settings, &dataset);
    if (status != BGEMIX_OK)
        print_error("could not read:\n%.400s\n", text);
    OK(status);
    return dataset;
}

bgemix_dataset *table_from_file(const char *path, const char *settings)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset = NULL;
    OK(bgemix_dataset_read(path, options, &dataset));
    bgemix_options_free(options);
    return dataset;
}

int count_notices(const bgemix_dataset *dataset, const char *words)
{
    int count = 0;
    const char *notice;
    for (int32_t i = 0; (notice = bgemix_dataset_notice(dataset, i)); i++)
        count += strstr(notice, words) != NULL;
    return count;
}

const char *describe_table(const bgemix_dataset *dataset)
{
    static char text[2048];
    double values[128];
    int64_t m = bgemix_dataset_rows(dataset);
    int32_t n = bgemix_dataset_variables(dataset);
    assert_in_range(m * n, 1, 128);
    OK(bgemix_dataset_values(dataset, values, m, n, n, 1));
    struct bgx_buffer out = {0};
    for (int32_t j = 0; j < n; j++)
        bgx_buffer_print(&out, "%s%s", bgemix_dataset_variable_name(dataset, j),
                         j == n - 1 ? ":" : " ");
    for (int64_t cell = 0; cell < m * n; cell++)
        bgx_buffer_print(&out, "%s %s", cell > 0 && cell % n == 0 ? ";" : "",
                         isnan(values[cell]) ? "NA" : bgx_format_real(values[cell], 12).text);
    int64_t size;
    OK(bgx_buffer_deliver_text(&out, text, sizeof text, &size));
    return text;
}
