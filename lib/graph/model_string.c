/* bnlearn's model strings, [A][B|A][C|A:B], with a backslash before punctuation in a name. */
#include "base/memory.h"
#include "graph/paths.h"
#include "graph/text.h"

#include <inttypes.h>
#include <string.h>

static bool is_punctuation(char c)
{
    return c == '[' || c == ']' || c == '|' || c == ':';
}

static bool needs_escape(char c)
{
    return is_punctuation(c) || c == '\\';
}

static void write_name(struct bgx_buffer *out, const char *before, const char *name)
{
    bgx_buffer_append(out, before, 1);
    for (; *name; name++) {
        if (needs_escape(*name))
            bgx_buffer_append(out, "\\", 1);
        bgx_buffer_append(out, name, 1);
    }
}

void bgx_write_model_string(struct bgx_buffer *out, const bgemix_dag *dag, char *const *names)
{
    int32_t *order;
    if (ALLOCATE(order, 2 * (int64_t)dag->nodes)) {
        out->status = BGEMIX_ERROR_MEMORY;
        return;
    }
    (void)bgx_dag_sort(dag, order, order + dag->nodes);
    for (int32_t place = 0; place < dag->nodes; place++) {
        write_name(out, "[", names[order[place]]);
        const char *before = "|";
        FOR_EACH_BIT (parent, bgx_parents(dag, order[place]), dag->words) {
            write_name(out, before, names[parent]);
            before = ":";
        }
        bgx_buffer_append(out, "]", 1);
    }
    free(order);
}

struct reader {
    const char *start, *at, *end;
    const struct bgx_name_set *names;
    char *name; /* room for the whole text */
    bool *described;
};

static bool accept(struct reader *reader, char c)
{
    bool there = reader->at < reader->end && *reader->at == c;
    reader->at += there;
    return there;
}

static bgemix_status expected(const struct reader *reader, const char *what)
{
    if (reader->at == reader->end)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the model string ends where %s is expected", what);
    return BGX_FAIL(
        BGEMIX_ERROR_DATA,
        "the model string should have %s at byte %" PRId64
        ": the form is [A][B|A][C|A:B], with a backslash before any of []|:\\ in a name",
        what, (int64_t)(reader->at - reader->start) + 1);
}

/* Spaces around a name count only if some name has them. */
static int32_t node_named(const struct bgx_name_set *names, const char *text, int64_t length)
{
    int32_t node = bgx_name_set_find(names, text, length);
    if (node >= 0)
        return node;
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return bgx_name_set_find(names, text, length);
}

static bgemix_status read_node(struct reader *reader, int32_t *node)
{
    int64_t length = 0;
    while (reader->at < reader->end && *reader->at && !is_punctuation(*reader->at)) {
        if (*reader->at == '\\' && reader->end - reader->at > 1 && needs_escape(reader->at[1]))
            reader->at++;
        reader->name[length++] = *reader->at++;
    }
    reader->name[length] = '\0';
    *node = node_named(reader->names, reader->name, length);
    if (*node >= 0)
        return BGEMIX_OK;
    if (length == 0)
        return expected(reader, "a name");
    return BGX_FAIL(BGEMIX_ERROR_DATA, "the model string names '%s', which is not a variable",
                    BGX_SHOWN(reader->name));
}

static bgemix_status read_family(struct reader *reader, bgemix_dag *dag)
{
    char *const *names = reader->names->names;
    if (!accept(reader, '['))
        return expected(reader, "'['");
    int32_t node, parent;
    TRY(read_node(reader, &node));
    if (reader->described[node])
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the model string describes '%s' twice",
                        BGX_SHOWN(names[node]));
    reader->described[node] = true;
    for (char before = '|'; accept(reader, before); before = ':') {
        TRY(read_node(reader, &parent));
        if (bgx_has_edge(dag, parent, node))
            return BGX_FAIL(BGEMIX_ERROR_DATA, "the model string gives '%s' the parent '%s' twice",
                            BGX_SHOWN(names[node]), BGX_SHOWN(names[parent]));
        bgx_link(dag, parent, node);
    }
    if (!accept(reader, ']'))
        return expected(reader, dag->parent_count[node] > 0 ? "':' or ']'" : "'|' or ']'");
    return BGEMIX_OK;
}

static bgemix_status read_families(struct reader *reader, bgemix_dag *dag)
{
    TRY(ALLOCATE(reader->name, reader->end - reader->start + 1));
    TRY(ALLOCATE(reader->described, dag->nodes));
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (reader->end - reader->at >= 3 && memcmp(reader->at, byte_order_mark, 3) == 0)
        reader->at += 3;
    while (reader->at < reader->end)
        if (!accept(reader, ' ') && !accept(reader, '\t') && !accept(reader, '\r') &&
            !accept(reader, '\n'))
            TRY(read_family(reader, dag));
    return BGEMIX_OK;
}

bgemix_status bgx_read_model_string(bgemix_dag *dag, const struct bgx_name_set *names,
                                    const char *text, int64_t size)
{
    struct reader reader = {.start = text, .at = text, .end = text + size, .names = names};
    bgemix_status status = read_families(&reader, dag);
    free(reader.name);
    free(reader.described);
    return status;
}
