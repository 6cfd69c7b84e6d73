/* A page's main table and its plots, as a two-column LaTeX document from which to lift them. */
#include "harness/report/document/escape.h"
#include "harness/report/document/page_data.h"
#include "harness/report/document/sheet.h"

enum {
    TALLEST = 720,        /* pixels: the rest of a page is for the caption */
    FLOATS_AT_ONCE = 24,  /* LaTeX holds back only so many */
    CAPTION_LIMIT = 2400, /* characters */
};

static void put_caption(const char *caption, const char *kind, const char *name, FILE *out) {
    put_between("  \\caption{", put_latex_breakable, abbreviated(caption, CAPTION_LIMIT), "}\n",
                out);
    fprintf(out, "  \\label{%s:%s}\n", kind, name);
}

static void put_table(const page_block *block, FILE *out) {
    fputs("\n\\begin{table*}[htp]\n  \\centering\n", out);
    put_caption(block->caption, "tab", block->name, out);
    fprintf(out, "  \\smallskip\n  \\input{tables/%s.tex}\n\\end{table*}\n", block->name);
}

static void put_figure(const page_block *block, FILE *out) {
    g_auto(sheet) at = sheet_lay_out(block->figure, true);
    const char *star = at.width > COLUMN_WIDTH || at.height > TALLEST / 2.0 ? "*" : "";
    fprintf(out, "\n\\begin{figure%s}[htp]\n  \\centering\n", star);
    fprintf(out, "  \\includegraphics%s{plots/%s.pdf}\n",
            at.height > TALLEST ? "[height=0.8\\textheight]" : "", block->name);
    put_caption(format_string("%s. %s", block->figure->title, block->words), "fig", block->name,
                out);
    fprintf(out, "\\end{figure%s}\n", star);
}

static void put_floats(const page *p, bool featured, FILE *out) {
    size_t count = 0;
    EACH(block, p->blocks) {
        if (block->is_featured != featured || !(block->svg || block->caption))
            continue;
        if (count++ % FLOATS_AT_ONCE == 0 && !featured)
            fputs(count == 1 ? "\n\\twocolumn\n" : "\n\\clearpage\n", out);
        (block->svg ? put_figure : put_table)(block, out);
    }
}

void page_write_latex(const page *p, FILE *out) {
    fprintf(out, "%% In this folder, run: pdflatex %s\n", p->latex_name);
    fputs(embedded_file("preamble.tex"), out);
    put_between("\\section*{", put_latex, p->title, "}\n", out);
    put_between("", put_latex_breakable, p->method, "\n", out);
    if (p->undrawn)
        put_between("\n", put_latex_breakable, p->undrawn, "\n", out);
    put_floats(p, true, out);
    put_floats(p, false, out);
    fputs("\n\\end{document}\n", out);
}
