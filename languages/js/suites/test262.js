// node test262.js [--modules] FOLDER PATH... -- COMMAND...: runs test262's ES2023 tests.
// See scripts/test262.
'use strict';
const {spawn} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const readline = require('readline');

const LATER_FEATURES = `
    legacy-regexp ShadowRealm decorators source-phase-imports source-phase-imports-module-source
    import-defer export-defer import-text import-bytes import-attributes json-modules
    immutable-arraybuffer nonextensible-applies-to-private await-dictionary error-stack-accessor
    Array.fromAsync array-grouping arraybuffer-transfer resizable-arraybuffer canonical-tz
    Error.isError explicit-resource-management Float16Array iterator-chunking iterator-helpers
    iterator-includes iterator-sequencing Iterator.prototype.join joint-iteration
    json-parse-with-source Math.sumPrecise promise-with-resolvers promise-try RegExp.escape
    regexp-duplicate-named-groups regexp-modifiers regexp-v-flag set-methods Temporal
    String.prototype.isWellFormed String.prototype.toWellFormed uint8array-base64 upsert`
    .trim().split(/\s+/);
const LEFT_OUT_FEATURE = /^(Intl|Atomics|SharedArrayBuffer$|tail-call-optimization$|caller$)/;
const LEFT_OUT_PATH = /_FIXTURE|\/property-escapes\//;
const STARTED = 'Test262:Started', FINISHED = 'Test262:Finished';

const words = process.argv.slice(2);
const withModules = words[0] === '--modules';
const [root, ...filters] = words.slice(withModules ? 1 : 0, words.indexOf('--'));
const command = words.slice(words.indexOf('--') + 1);
const suite = path.join(root, 'test');

function refuse(message) {
    console.error('test262: ' + message);
    process.exit(2);
}

// Bytes pass through as they are, since some tests are about odd characters.
const read = (...names) => fs.readFileSync(path.join(...names), 'latin1');

const harnessFiles = new Map();
function harnessFile(name) {
    if (!harnessFiles.has(name))
        harnessFiles.set(name, read(root, 'harness', name));
    return harnessFiles.get(name);
}

function namesUnder(folder) {
    return fs.readdirSync(path.join(suite, folder), {withFileTypes: true}).flatMap(entry => {
        const name = `${folder}/${entry.name}`;
        return entry.isDirectory() ? namesUnder(name) : name.endsWith('.js') ? [name] : [];
    });
}

function namesFor(filter) {
    const name = path.normalize(filter).replace(/^test\/|\/$/g, '');
    const isFolder = at => fs.statSync(path.join(suite, at), {throwIfNoEntry: false})?.isDirectory();
    if (isFolder(name))
        return namesUnder(name);
    const parent = path.dirname(name);
    const names = isFolder(parent) ? namesUnder(parent).filter(each => each.startsWith(name)) : [];
    return names.length ? names : refuse(`${suite} has no ${filter}`);
}

function parseTest(name, text) {
    const header = /\/\*---([^]*?)---\*\//.exec(text)?.[1] ?? '';
    const list = key => new RegExp(`^\\s*${key}:\\s*(\\[[^\\]]*|(\\s*- .*)*)`, 'm').exec(header)?.[1]
                            .match(/[\w$][\w$./-]*/g) ?? [];
    const negative = /^\s*negative:/m.test(header) &&
        {phase: /^\s*phase: *(\w+)/m.exec(header)[1], type: /^\s*type: *(\w+)/m.exec(header)[1]};
    const flags = new Set(list('flags')), features = list('features');
    const imports = flags.has('module') || features.includes('dynamic-import');
    return {name, text, flags, features, includes: list('includes'), negative, imports};
}

function isSelected({text, features, includes, imports}) {
    return (withModules || !imports) &&
           !features.some(each => LATER_FEATURES.includes(each) || LEFT_OUT_FEATURE.test(each)) &&
           ![text, ...includes.map(harnessFile)].some(each => /\$262\b/.test(each));
}

// The two marks tell how far the engine got, whatever its messages look like.
function sourcesOf({text, flags, includes, imports}, strict) {
    if (flags.has('raw'))
        return {source: text};
    const files = ['assert.js', 'sta.js', ...flags.has('async') ? ['doneprintHandle.js'] : [], ...includes];
    const exposed = imports && flags.has('async') ? 'globalThis.$DONE = $DONE;' : ''; // it may be CommonJS
    const harness = `print("${STARTED}"); ${exposed}\n` + files.map(harnessFile).join('\n');
    const body = `${text}\n;print("${FINISHED}");\n`;
    if (flags.has('module'))
        return {source: `import "./harness.mjs"; ${body}`, harness: `(0, eval)(${JSON.stringify(harness)});`};
    return {source: `${strict ? '"use strict"; ' : ''}${harness}\n${body}`};
}

// Gives why the run failed, or null. A crash, a timeout or a full heap is never a throw.
function judge({flags, negative}, status, output) {
    const lines = output.split('\n').filter(line => line && line !== STARTED && line !== FINISHED);
    const cause = lines.find(line => /error/i.test(line)) ?? lines[0] ?? 'it printed no cause';
    if (status !== 0 && status !== 1 && status !== 2)
        return status === 'timeout' ? status : `ended with ${status}: ${cause}`;
    if (negative) {
        if (status === 0)
            return `it should have thrown ${negative.type}`;
        if (!flags.has('raw') && output.includes(STARTED) !== (negative.phase === 'runtime'))
            return `expected ${negative.type} in the ${negative.phase} phase: ${cause}`;
        return cause.includes(negative.type) ? null : `expected ${negative.type}: ${cause}`;
    }
    // After its end, a test may leave a rejection unhandled, which a host such as Node reports.
    const threw = status === 2 || status === 1 && !output.includes(FINISHED);
    if (threw || output.includes('Test262:AsyncTestFailure'))
        return cause;
    if (flags.has('async') && !output.includes('Test262:AsyncTestComplete'))
        return `it never called $DONE: ${cause}`;
    return flags.has('raw') || output.includes(FINISHED) ? null : 'it did not reach its end';
}

// A shell starts the engine, since Node takes longer to fork than most tests take to run.
class Worker {
    static LOOP = 'ulimit -c 0; while read -r file; do "$@" "$file" >"$0" 2>&1 & echo $!; wait $!; echo $?; done';

    constructor(folder) {
        fs.mkdirSync(folder);
        this.folder = folder;
        this.shell = spawn('sh', ['-c', Worker.LOOP, path.join(folder, 'output'), ...command],
                           {stdio: ['pipe', 'pipe', 'ignore']});
        this.answers = readline.createInterface({input: this.shell.stdout})[Symbol.asyncIterator]();
    }

    async nextNumber() {
        const {done, value} = await this.answers.next();
        return done ? refuse('the shell that runs the engine has ended') : Number(value);
    }

    killEngine() {
        try {
            if (this.engine)
                process.kill(this.engine, 'SIGKILL');
        } catch {
            // It has just ended.
        }
    }

    async run(file) {
        this.shell.stdin.write(file + '\n');
        this.engine = await this.nextNumber();
        let late = false;
        const timer = setTimeout(() => (late = true, this.killEngine()), 1000 * process.env.TIMEOUT);
        const status = await this.nextNumber();
        clearTimeout(timer);
        this.engine = null;
        return [late ? 'timeout' : status, read(this.folder, 'output')];
    }

    // A test that imports needs its own name, among copies of its neighbours.
    place(test, {source, harness = ''}) {
        let file = path.join(this.folder, 'test.js');
        if (test.imports) {
            const home = path.dirname(test.name), folder = path.join(this.folder, home);
            if (!fs.existsSync(path.join(folder, 'package.json'))) {
                fs.cpSync(path.join(suite, home), folder, {recursive: true});
                fs.writeFileSync(path.join(folder, 'package.json'), '{"type": "module"}');
            }
            fs.writeFileSync(path.join(folder, 'harness.mjs'), harness, 'latin1');
            file = path.join(this.folder, test.flags.has('module') ? test.name : test.name + '.cjs');
        }
        fs.writeFileSync(file, source, 'latin1');
        return file;
    }

    async faultOf(test) {
        const has = flag => test.flags.has(flag);
        const modes = has('onlyStrict') ? [true] : ['noStrict', 'raw', 'module'].some(has) ? [false] : [false, true];
        for (const strict of modes) {
            const file = this.place(test, sourcesOf(test, strict));
            const [status, output] = await this.run(file);
            const fault = judge(test, status, output.replaceAll(path.dirname(file) + '/', ''));
            if (fault !== null)
                return (strict ? '(strict) ' : '') + fault;
        }
        return null;
    }
}

// Most tests pass by ending quietly, so a command that ran nothing would score 79%.
async function proveTheRunner(worker) {
    const negative = (phase, type) => `negative:\n  phase: ${phase}\n  type: ${type}`;
    const trials = [
        [false, '', 'throw new Test262Error("on purpose");'],
        [true, '', 'assert.sameValue(1 + 1, 2);'],
        [false, '', 'undeclared = "only a strict run throws";'],
        [false, 'flags: [async]', '$DONE(new Test262Error("on purpose"));'],
        [false, 'flags: [async]', '"it never ends";'],
        [true, 'flags: [async]', '$DONE();'],
        [true, negative('runtime', 'TypeError'), 'null.x;'],
        [false, negative('runtime', 'TypeError'), 'throw new RangeError("on purpose");'],
        [true, negative('parse', 'SyntaxError'), 'var = 1;'],
        [false, negative('parse', 'SyntaxError'), 'throw new SyntaxError("too late");']
    ];
    for (const [passes, header, body] of trials) {
        const fault = await worker.faultOf(parseTest('trial.js', `/*---\n${header}\n---*/\n${body}`));
        if (passes !== (fault === null))
            refuse(`no score would mean anything: under '${command.join(' ')}', ` +
                   `${JSON.stringify(body)} ${passes ? 'fails: ' + fault : 'passes'}`);
    }
}

function startWorkers() {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'test262-'));
    const workers = Array.from({length: process.env.JOBS}, (_, job) => new Worker(path.join(scratch, `${job}`)));
    process.on('exit', () => {
        workers.forEach(worker => worker.killEngine());
        fs.rmSync(scratch, {recursive: true, force: true});
    });
    for (const signal of ['SIGINT', 'SIGTERM'])
        process.on(signal, () => process.exit(130));
    process.stdout.on('error', () => process.exit(141));
    return workers;
}

function printScore(name, faults) {
    const passed = faults.filter(fault => fault === null).length;
    const percent = Math.floor(10000 * passed / faults.length) / 100;
    console.log(`${`${passed}`.padStart(6)} of ${`${faults.length}`.padEnd(6)}${percent.toFixed(2).padStart(7)}%  ${name}`);
}

async function main() {
    if (!fs.existsSync(path.join(root, 'harness/assert.js')) || !fs.existsSync(suite))
        refuse(`${root} lacks test/ or harness/assert.js: it should be a checkout of test262`);
    const names = new Set((filters.length ? filters : ['built-ins', 'language']).flatMap(namesFor).sort());
    const waiting = names.values(), faultsByFolder = new Map();
    const workers = startWorkers();
    await proveTheRunner(workers[0]);
    await Promise.all(workers.map(async worker => {
        for (const name of waiting) {
            const test = !LEFT_OUT_PATH.test(name) && parseTest(name, read(suite, name));
            if (!test || !isSelected(test))
                continue;
            const folder = path.dirname(name).split('/').slice(0, 2).join('/');
            if (!faultsByFolder.has(folder))
                faultsByFolder.set(folder, []);
            const fault = await worker.faultOf(test);
            faultsByFolder.get(folder).push(fault);
            if (fault !== null)
                console.log(`FAILED ${name}: ${Buffer.from(fault.slice(0, 200), 'latin1')}`);
        }
        worker.shell.stdin.end();
    }));
    if (faultsByFolder.size === 0)
        refuse(`none of those ${names.size} files is in the selection${withModules ? '' : ': try --modules'}`);
    faultsByFolder.forEach((faults, folder) => printScore(folder, faults));
    printScore('in all', [...faultsByFolder.values()].flat());
}

main();
