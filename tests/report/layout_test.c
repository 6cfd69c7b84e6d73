/* How the page lies in Chromium and Firefox, on a desktop and on a phone. */
#include "tests/report/synthetic.h"
#include "tests/support/browser.h"

TestSuite(layout, .init = enter_temporary_folder, .fini = leave_temporary_folder);

static const char measure_the_page[] =
    "const all = q => [...document.querySelectorAll(q)], box = e => e.getBoundingClientRect();"
    "const root = document.documentElement, card = all('.card')[0], found = {"
    "  height: root.scrollHeight,"
    "  answer_ends: box(card.querySelector('.finding')).bottom,"
    "  grids: all('.card table:not(.bars)').length,"
    "  bars_in_sight: all('td.bar div').filter(b => box(b).width > 300 && box(b).right <= "
    "root.clientWidth).length,"
    "  sentences: card.querySelectorAll('li').length,"
    "  colours: new Set(all('.card td[title]').map(c => getComputedStyle(c).background)).size,"
    "  open_tables: all('table').filter(t => t.checkVisibility()).length};"
    "all('summary').forEach(s => s.click());"
    "const tables = all('.scroll > table').map(t => t.parentNode), misread = () => {"
    "  tables.forEach(s => s.dispatchEvent(new Event('scroll')));"
    "  return all('td:not(.text, .span, .bar)').filter(c => { const s = box(c.closest('.scroll'));"
    "    return box(c).left < s.right && box(c).right > s.right + 4 && getComputedStyle(c).color "
    "!= 'rgba(0, 0, 0, 0)' }).length };"
    "found.half_shown = misread();"
    "found.wrong_cues = tables.filter(s => (s.scrollWidth > s.clientWidth + 3) !="
    "  (s.previousSibling.checkVisibility() && /more "
    "column/.test(s.previousSibling.textContent))).length;"
    "all('.scroll').forEach(s => s.scrollLeft = 1000);"
    "found.never_shown = (misread(), all('th.cut:last-child').length);"
    "Object.assign(found, {"
    "  unfolded_height: root.scrollHeight,"
    "  spills: root.scrollWidth - root.clientWidth,"
    "  scrolled: all('table').filter(t => t.parentNode.scrollLeft).length,"
    "  lost_names: all('.text:first-child, .group span').filter("
    "    c => box(c).left < box(c.closest('.scroll')).left).length,"
    "  least_text: Math.min(...all('svg text').filter(t => t.textContent.trim().length > 1).map("
    "    t => parseFloat(getComputedStyle(t).fontSize) * box(t.closest('svg')).width /"
    "         t.closest('svg').viewBox.baseVal.width)),"
    "  unexplained: [...new Set(all('details thead th:not([title])').map(h => "
    "h.textContent))].join()})";

static void expect_a_good_layout(const json_t *seen) {
    cr_expect_eq(json_get_integer(seen, "grids"), 2);
    cr_expect_eq(json_get_integer(seen, "sentences"), 3);
    cr_expect_geq(json_get_integer(seen, "colours"), 5);
    cr_expect_lt(json_get_real(seen, "answer_ends"), 844, "the answer is off the first screen");
    cr_expect_eq(json_get_integer(seen, "open_tables"), 7);
    cr_expect_eq(json_get_integer(seen, "bars_in_sight"), 6);
    cr_expect_eq(json_get_integer(seen, "half_shown"), 0);
    cr_expect_eq(json_get_integer(seen, "wrong_cues"), 0);
    cr_expect_eq(json_get_integer(seen, "never_shown"), 0);
    cr_expect_lt(3 * json_get_real(seen, "height"), json_get_real(seen, "unfolded_height"));
    cr_expect_eq(json_get_integer(seen, "spills"), 0);
    cr_expect_eq(json_get_integer(seen, "lost_names"), 0);
    cr_expect_geq(json_get_real(seen, "least_text"), 10);
    /* The ends of an interval are explained together, under the table. */
    cr_expect_str_eq(json_get_string(seen, "unexplained"),
                     "collector,2x,3x,4x,5x,6x,7x,8x,9x,95% from,to,from,LBO from,LBO to,CPU LBO from,CPU LBO "
                     "to,why,runs,time from,time to,ratio from,ratio to");
}

static void expect_legible_in(const char *browser) {
    skip_without("gnuplot");
    skip_without(browser);
    static const char *const workloads[] = {"w",
                                            "a/long/path/with/no/space/at/which/to/break.trace"};
    for (size_t w = 0; w < G_N_ELEMENTS(workloads); w++)
        for (int64_t heap = 2; heap < 10; heap++) {
            save_at_multiple(workloads[w], "cheney", (double)heap, heap == 2 ? 0 : 10 * MS);
            save_at_multiple(workloads[w], "mark-sweep", (double)heap, 90 * MS / heap);
            save_at_multiple(workloads[w], "immix", (double)heap, 12 * MS);
        }
    GCLAB(0, "report", "out", "--max-pause", "2ms");
    json_t *seen = value_on_screens(browser, "out/index.html", 2, measure_the_page);
    expect_a_good_layout(json_array_get(seen, DESKTOP));
    expect_a_good_layout(json_array_get(seen, PHONE));
    cr_expect_gt(json_get_integer(json_array_get(seen, PHONE), "scrolled"), 0);
    json_decref(seen);
}

Test(layout, the_answer_comes_first_and_all_is_legible_in_chromium) {
    expect_legible_in(CHROMIUM);
}

Test(layout, the_answer_comes_first_and_all_is_legible_in_firefox) {
    expect_legible_in(FIREFOX);
}

/* Each line's colour says whose it is. cheney has no point at all, which must not put the rest out
 * of step. */
Test(layout, a_reader_picks_collectors_prints_the_folds_and_comes_back_to_both) {
    skip_without("gnuplot");
    skip_without(CHROMIUM);
    static const char *const collectors[] = {"cheney", "link", "immix", "morris"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(collectors); i++)
        save_at_multiple("w", collectors[i / 2], 2 + (double)(i % 2), (int64_t)(i / 2) * MS);
    GCLAB(0, "report", "out");
    const char *as_left = "<script>history.replaceState({open: [false, true], unpicked: ['link'], "
                          "y: 700}, '')</script>";
    put_file("again.html", format_string("%s%s", as_left, file_contents("out/index.html")));
    const char *shown = page_after_script(
        "again.html",
        "const all = q => [...document.querySelectorAll(q)], said = [];"
        "const figure = all('[aria-label^=\"Time:\"]')[0].parentNode, open = () => "
        "all('details[open]').length;"
        "const colours = {link: '224,138,0', immix: '106,61,154', morris: '140,81,10'};"
        "const lines = () => Object.keys(colours).filter(name => [...figure.querySelectorAll("
        "  'g[id*=gnuplot_plot_]:not(.dimmed, .unpicked) path')].some("
        "  p => getComputedStyle(p).stroke.replaceAll(' ', '').includes(colours[name]))).join('+');"
        "said.push(scrollY, open(), lines());"
        "figure.querySelectorAll('button')[1].click(); figure.querySelectorAll('input')[3].click();"
        "said.push(lines(), history.state.unpicked.sort().join('+'));"
        "dispatchEvent(new Event('beforeprint')); said.push(all('details:not([open], "
        ".picker)').length);"
        "dispatchEvent(new Event('afterprint')); said.push(open());"
        "document.title = said.join()");
    const char *title = strstr(shown, "<title>");
    cr_expect(g_str_has_prefix(title, "<title>700,1,immix+morris,morris,cheney+immix+link,0,1<"),
              "%.100s", title);
}
