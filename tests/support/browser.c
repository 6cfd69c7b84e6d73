#include "tests/support/browser.h"

#include <unistd.h>

#include "tests/support/command.h"

const char *page_after_script(const char *path, const char *script) {
    char *probed = format_string("%s<script>%s</script>", file_contents(path), script);
    put_file("alone/page.html", probed);
    char *alone = path_absolute("alone/page.html");
    const command_result *browser = PROGRAM(
        0, "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--user-data-dir=profile", "--dump-dom", alone, geteuid() == 0 ? "--no-sandbox" : NULL);
    free(alone);
    free(probed);
    return browser->output;
}
