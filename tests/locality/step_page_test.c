/* The step view's page, in the browsers that are installed. */
#include "tests/support/browser.h"
#include "tests/support/command.h"

TestSuite(step_page, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define WITH_NOTES                                                                                 \
    "-ccheney,simple-stack,link,reservation,hierarchical:page=32,recursive-copy,mark-sweep,"       \
    "morris,"                                                                                      \
    "jonkers,region,immix,generational,baker,malloc-sweep,malloc-sweep:mark=reversal"

/* The page's own variables are in scope. A frame has no history. */
#define DRIVER                                                                                     \
    "history.replaceState = () => {};"                                                             \
    "const all = q => [...document.querySelectorAll(q)], read = id => byId(id).textContent;"       \
    "const open = (label, workload = '') => choose(records.findIndex("                             \
    "  r => r.label == label && r.workload.startsWith(workload)), 0);"                             \
    "const find = words => { do byId('next').click();"                                             \
    "  while (!read('story').includes(words) && !replay.step.isLast); return read('story'); };"    \
    "const where = name => all('.word').find(w => w.querySelector('mark').textContent"             \
    "  .split(', ').includes(name)).id;"

static json_t *ask(const char *browser, size_t screens, const char *script) {
    return value_on_screens(browser, "o/steps.html", screens, format_string(DRIVER "%s", script));
}

static void expect_said(const char *script, const char *const *expected) {
    g_autoptr(json_t) answers = ask(CHROMIUM, 1, script);
    const json_t *said = json_array_get(answers, DESKTOP);
    for (size_t i = 0; expected[i]; i++) {
        const char *line = json_string_value(json_array_get(said, i));
        cr_expect(line && strstr(line, expected[i]), "%zu: no \"%s\" in %s", i, expected[i], line);
    }
}

/* The names that the notes carry along must be those that the walk of the heap finds afterwards. */
#define FAULTS_IN_NOTES                                                                            \
    "const faultsIn = record => { const r = new Replay(record), faults = new Set();"               \
    "  for (let n = 1; n < r.steps.length; n++) { r.seek(n);"                                      \
    "    if (!r.step.note) faults.add('no reason');"                                               \
    "    if (/[{}]|undefined|outside the heap|object at word(?!.*weakly)/i.test(storyOf(r))) "     \
    "faults.add(storyOf(r));"                                                                      \
    "    r.roles.forEach(({target}) => typeof target == 'number' && !r.places.has(target) &&"      \
    "      faults.add('a link to nowhere')); }"                                                    \
    "  if (record.after.objects.some(({at}, i) => r.lastOwners.get(at).number !== i))"             \
    "    faults.add('wrong names');"                                                               \
    "  return [...faults].map(fault => `${record.label}: ${fault}`); };"

Test(step_page, every_step_has_a_reason_and_every_object_keeps_its_name) {
    skip_without(CHROMIUM);
    GCLAB(0, "faults", "tree:depth=4", (WITH_NOTES), "--steps", "--out=o");
    GCLAB(0, "faults", "graph:objects=16:steps=200", (WITH_NOTES), "--heap=16K", "--steps",
          "--out=o");
    expect_said(
        FAULTS_IN_NOTES
        "const without = kind => { const record = records.find(r => r.label == 'morris');"
        "  return faultsIn({...record, steps: record.steps.filter(step => step[0] != "
        "kind)}).join() };"
        "[`${records.length} with [${records.flatMap(faultsIn)}]`, without('move'), "
        "without('note')]",
        (const char *const[]){"30 with []", "morris: wrong names", "morris: no reason", NULL});
}

Test(step_page, it_shows_each_algorithm_at_work) {
    skip_without(CHROMIUM);
    GCLAB(0, "faults", "tree:depth=4", "-ccheney,link,morris,immix,compressor", "--steps",
          "--out=o");
    GCLAB(0, "faults", "graph:objects=16:steps=15:seed=2", "-clink", "--steps", "--out=o");
    expect_said(
        "const said = [], count = q => `${all(q).length} of ${q}`; open('cheney');"
        "said.push(all('#spaces h3').map(h => h.textContent).join(), count('#graph circle'), "
        "count('#graph path'));"
        "said.push(find('A′.1 refers'), where('scan'), where('free'));"
        "byId('last').click(); said.push(read('story'), count('.word.freed'));"
        "open('link', 'tree'); said.push(find('Link B.1'), read('accesses'));"
        "open('link', 'graph'); find('element for D′.3'); said.push(where('old_link'));"
        "open('morris'); said.push(find('I.0 slides'));"
        "open('immix'); find('Sweep'); said.push(all('.divider').map(d => d.textContent).join());"
        "open('compressor'); byId('next').click(); said.push(read('idea'), read('story'));"
        "byId('last').click(); said.push(read('story'), count('[src], link')); said",
        (const char *const[]){
            "Roots,From-space,To-space", "16 of", "15 of",
            "[B3-3] A′.1 refers to I, which has not been copied.", "word-1025", "word-1030",
            "15 objects are live, and 15 moved. Of 16 words of garbage, 16 are gone.", "16 of",
            "Link B.1 to A.1,", "store link ⇒17 in B.1", "word-44",
            "I.0 slides to word 16. It refers up to J,",
            "Words 0 to 15,Words 16 to 31 · line in use", "has no notes", "The collector ",
            "15 moved", "0 of", NULL});
}

Test(step_page, the_program_and_the_barrier_are_told_apart_between_pauses) {
    skip_without(CHROMIUM);
    GCLAB(0, "faults", "graph:objects=16:steps=3000", "-cbaker:step=8,incremental:step=8",
          "--heap=16K", "--at=2", "--steps", "--out=o");
    expect_said("const said = []; open('baker:step=8'); said.push(find('refers to A'));"
                "said.push(find('The barrier steps in'), "
                "read('variables'));"
                "let misread = 0; while (!replay.step.isLast) { byId('next').click();"
                "  misread += replay.accesses.filter(a => /size \\d{5}/.test(a.text)).length; }"
                "said.push(`${misread} raw words read as headers.`.replace(/^0/, 'No'));"
                "said.push(`${all('.word.copy.starts b').filter(b => "
                "/′/.test(b.textContent)).length > 0}`);"
                "open('incremental:step=8'); said.push(find('The program'),"
                "  `${all('.word.store:not(.program)').length} blamed, "
                "${all('.word.program').length > 0}`); said",
                (const char *const[]){"Root r0 refers to A", "The program loads a reference to ",
                                      "between pauses", "No raw", "true",
                                      "The program runs between two pauses", "0 blamed, true",
                                      NULL});
}

Test(step_page, a_record_from_before_notes_still_plays) {
    skip_without(CHROMIUM);
    GCLAB(0, "report", (SOURCE_DIR "/tests/release/0.1/results/steps.jsonl"), "--out=o");
    expect_said("open('link'); byId('next').click(); const first = read('accesses');"
                "byId('last').click(); [first, read('story')]",
                (const char *const[]){"load ", " moved.", NULL});
}

static const char tap_through[] =
    "const box = e => e.getBoundingClientRect(), found = {hidden: 0, crossed: 0, arrows: 0};"
    "const crosses = path => { const origin = box(byId('arrows')), values = all('.word "
    "output').map(box);"
    "  for (let at = 0; at < path.getTotalLength(); at += 12) { const {x, y} = "
    "path.getPointAtLength(at);"
    "    if (values.some(v => x + origin.x > v.left && x + origin.x < v.right &&"
    "                         y + origin.y > v.top && y + origin.y < v.bottom)) return true; } };"
    "const {x, y} = box(byId('next'));"
    "for (const label of ['reservation', 'morris']) { open(label); byId('each').click();"
    "  show(replay.steps.length >> 1);"
    "  for (let tap = 0; tap < 25; tap++) { document.elementFromPoint(x + 3, y + 3).click();"
    "    const touched = all('.word.load, .word.store').map(box), view = box(byId('view'));"
    "    found.hidden += touched.length && !touched.some(b => b.top >= view.top && b.bottom <= "
    "innerHeight);"
    "    found.arrows += all('#curves path').length; found.crossed += all('#curves "
    "path').filter(crosses).length; }"
    "  found.taps = replay.count - (replay.steps.length >> 1); }"
    "const {offsetLeft, offsetTop} = all('.word')[3];"
    "found.checker_works = crosses(addShape(byId('curves'), 'path', {d: `M${offsetLeft} "
    "${offsetTop + 22}h200`}));"
    "found.spills = document.documentElement.scrollWidth - innerWidth + byId('view').scrollWidth - "
    "byId('view').clientWidth;"
    "byId('choice').focus(); byId('choice').dispatchEvent(new Event('change'));"
    "byId('choice').dispatchEvent(new KeyboardEvent('keydown', {key: ' ', bubbles: true, "
    "cancelable: true}));"
    "found.after_space = read('play'); byId('back').click(); found.after_back = read('play'); "
    "found";

static void expect_usable_in(const char *browser) {
    skip_without(browser);
    GCLAB(0, "faults", "tree:depth=4", "-creservation,morris", "--steps", "--out=o");
    g_autoptr(json_t) answers = ask(browser, SCREEN_COUNT, tap_through);
    for (size_t i = 0; i < SCREEN_COUNT; i++) {
        const json_t *seen = json_array_get(answers, i);
        cr_expect_eq(json_get_integer(seen, "taps"), 25, "the button moved on screen %zu", i);
        cr_expect_eq(json_get_integer(seen, "hidden"), 0, "on screen %zu", i);
        cr_expect_gt(json_get_integer(seen, "arrows"), 50);
        cr_expect_eq(json_get_integer(seen, "crossed"), 0, "on screen %zu", i);
        cr_expect(json_get_bool(seen, "checker_works"));
        cr_expect_eq(json_get_integer(seen, "spills"), 0, "on screen %zu", i);
        cr_expect_str_eq(json_get_string(seen, "after_space"), "Pause");
        cr_expect_str_eq(json_get_string(seen, "after_back"), "Play");
    }
}

Test(step_page, it_is_usable_on_each_screen_in_chromium) {
    expect_usable_in(CHROMIUM);
}

Test(step_page, it_is_usable_on_each_screen_in_firefox) {
    expect_usable_in(FIREFOX);
}
