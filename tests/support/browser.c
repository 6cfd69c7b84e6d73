#include "tests/support/browser.h"

#include <unistd.h>

#include "harness/report/document/escape.h"
#include "tests/support/command.h"

const char *page_after_script(const char *path, const char *script) {
    const char *probed = format_string("%s<script>%s</script>", file_contents(path), script);
    put_file("alone/page.html", probed);
    const char *alone = path_absolute("alone/page.html");
    const command_result *browser = PROGRAM(
        0, "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--user-data-dir=profile", "--dump-dom", alone, geteuid() == 0 ? "--no-sandbox" : NULL);
    return browser->output;
}

/* In frames, since Chromium's window cannot be as narrow as a phone. */
json_t *value_at_both_widths(const char *path, const char *expression) {
    static const int widths[] = {DESKTOP_WIDTH, PHONE_WIDTH};
    FILE *frames = fopen("frames.html", "we");
    cr_assert(frames);
    fputs("<!DOCTYPE html><meta charset=utf-8>", frames);
    for (size_t i = 0; i < G_N_ELEMENTS(widths); i++) {
        fprintf(frames, "<iframe width=%d height=844", widths[i]);
        put_between(" data-ask=\"", put_html, expression, "\"", frames);
        put_between(" srcdoc=\"", put_html, file_contents(path), "\"></iframe>", frames);
    }
    fclose(frames);
    const char *shown = page_after_script(
        "frames.html",
        "onload = () => document.body.textContent = JSON.stringify([...document."
        "querySelectorAll('iframe')].map(f => f.contentWindow.eval(f.dataset.ask)))");
    const char *list = strstr(shown, "<body>[");
    cr_assert(list, "the expression failed");
    list += strlen("<body>");
    problem why;
    json_t *values = json_parse(list, strcspn(list, "<"), &why);
    cr_assert(values, "%s", why.message);
    return values;
}
