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

/* Firefox cannot print a document, so the script prints. Taking a picture makes it leave. */
static const char *printed_in_firefox(const char *path, const char *script) {
    put_file("alone/page.html",
             format_string("%s<script>%s</script>", file_contents(path), script));
    put_file("firefox/user.js", "user_pref('browser.dom.window.dump.enabled', true);\n");
    const char *folder = path_absolute("firefox");
    return PROGRAM(0, "env", format_string("HOME=%s", folder), FIREFOX, "--headless", "--offline",
                   "--no-remote", "--profile", folder, "--screenshot",
                   path_join(folder, "page.png"),
                   format_string("file://%s", path_absolute("alone/page.html")))
        ->output;
}

/* In frames, since a browser's window cannot be as narrow as a phone. */
json_t *value_on_screens(const char *browser, const char *path, size_t screens,
                         const char *expression) {
    static const int sizes[SCREEN_COUNT][2] = {{1280, 844}, {390, 844}, {844, 390}};
    FILE *frames = fopen("frames.html", "we");
    cr_assert(frames);
    fputs("<!DOCTYPE html><meta charset=utf-8>", frames);
    for (size_t i = 0; i < MIN(screens, SCREEN_COUNT); i++) {
        fprintf(frames, "<iframe width=%d height=%d", sizes[i][0], sizes[i][1]);
        put_between(" data-ask=\"", put_html, expression, "\"", frames);
        put_between(" srcdoc=\"", put_html, file_contents(path), "\"></iframe>", frames);
    }
    fclose(frames);
    const char *script = "onload = () => { const ask = frame => { try { return "
                         "frame.contentWindow.eval(frame.dataset.ask) }"
                         "  catch (error) { return `${error}` } };"
                         "  const said = "
                         "`<<${encodeURIComponent(JSON.stringify([...document.querySelectorAll('"
                         "iframe')].map(ask)))}>>`;"
                         "  window.dump ? dump(said) : document.body.append(new Comment(said)); }";
    const char *shown = g_str_equal(browser, FIREFOX) ? printed_in_firefox("frames.html", script)
                                                      : page_after_script("frames.html", script);
    const char *list = strstr(shown, "<<%5B");
    cr_assert(list, "%s gave no answer", browser);
    g_autofree char *json = g_uri_unescape_string(text_before(list + 2, ">"), NULL);
    problem why;
    json_t *values = json_parse(json, strlen(json), &why);
    cr_assert(values, "%s", why.message);
    cr_assert(!json_is_string(json_array_get(values, 0)), "in %s: %s", browser, json);
    return values;
}
