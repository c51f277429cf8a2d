#include "io/lp_file.h"

#include "core/format.h"

/* Some readers choke on long words, on lines over 255 bytes and on anything but ASCII, even in a comment. */
static void write_name(const char *name, FILE *out) {
    for (int k = 0; name[k] && k < 60; k++)
        if ((name[k] & 0xC0) != 0x80)
            fputc(name[k] >= ' ' && name[k] <= '~' && name[k] != '\\' ? name[k] : '?', out);
}

static void write_legend(const pp_linear_model *model, const pp_scene *scene, FILE *out) {
    fputs("\\ Start times by paretoplan. The objective C is the makespan in seconds.\n", out);
    for (const pp_column *column = model->columns.items + 1;
         column < model->columns.items + model->columns.count; column++) {
        const int *pair = column->kind == 'y' ? model->problem->disjunctions[column->index].robot : NULL;
        fprintf(out, "\\ %s: %s ", column->name,
                pair                  ? "1 if"
                : column->kind == 't' ? "start of"
                                      : "time scale of");
        write_name(scene->robots[pair ? pair[0] : column->index].name, out);
        if (pair) {
            fputs(" passes a zone before ", out);
            write_name(scene->robots[pair[1]].name, out);
        }
        fputc('\n', out);
    }
}

/* Fifteen digits, so that 0.1 + 0.2 is written as 0.3. */
static pp_short_text number(double value) {
    pp_short_text text;
    pp_format(text.text, sizeof text.text, "%.15g", value == 0 ? 0 : value);
    return text;
}

static void write_row(const pp_linear_model *model, size_t index, FILE *out) {
    const size_t terms_per_line = 6;
    const pp_linear_row *row = &model->rows.items[index];
    fprintf(out, " r%zu:", index);
    for (size_t k = row->first; k < row->end; k++) {
        const pp_linear_term *term = &model->terms.items[k];
        if (k > row->first && (k - row->first) % terms_per_line == 0) fputs("\n  ", out);
        fprintf(out, " %c %s %s", term->factor < 0 ? '-' : '+', number(fabs(term->factor)).text,
                model->columns.items[term->column].name);
    }
    fprintf(out, " >= %s\n", number(row->bound).text);
}

void pp_write_lp(const pp_linear_model *model, const pp_scene *scene, FILE *out) {
    const pp_column *column = model->columns.items, *end = column + model->columns.count;
    write_legend(model, scene, out);
    fputs("Minimize\n obj: C\nSubject To\n", out);
    for (size_t row = 0; row < model->rows.count; row++) write_row(model, row, out);
    fputs("Bounds\n", out);
    for (; column < end && column->kind != 'y'; column++)
        fprintf(out, " %s <= %s <= %s\n", number(column->lower).text, column->name,
                number(column->upper).text);
    if (column < end) fputs("Binaries\n", out);
    for (; column < end; column++) fprintf(out, " %s\n", column->name);
    fputs("End\n", out);
}
