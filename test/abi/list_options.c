/* Prints a line of tab-separated fields for each option. */
#include "bgemix.h"

#include <stdio.h>

int main(void)
{
    for (int32_t index = 0; bgemix_options_describe(index, BGEMIX_OPTION_NAME); index++)
        for (int32_t field = BGEMIX_OPTION_NAME; field <= BGEMIX_OPTION_HELP; field++)
            printf("%s%c", bgemix_options_describe(index, field),
                   field == BGEMIX_OPTION_HELP ? '\n' : '\t');
    return 0;
}
