// node test262.js FOLDER COMMAND...: runs test262's ES5 tests. See scripts/test262.
'use strict';
const {execFile} = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');

const JOBS = 2;
const TIMEOUT_MS = 60000;
const [given, ...command] = process.argv.slice(2);

function refuse(message) {
    console.error('test262: ' + message);
    process.exit(2);
}

// Bytes pass through as they are, since some tests are about odd characters.
const read = file => fs.readFileSync(file, 'latin1');

const root = [path.join(given, 'test'), given].find(at => fs.existsSync(path.join(at, 'harness/sta.js')));
if (!root || !fs.existsSync(path.join(root, 'suite')))
    refuse(`${given} lacks test/suite or test/harness/sta.js: check out test262's branch es5-tests`);
const suite = path.join(root, 'suite');
const common = read(path.join(root, 'harness/sta.js'));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'test262-'));
process.on('exit', () => fs.rmSync(scratch, {recursive: true, force: true}));
for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => process.exit(130));

function testsUnder(name) {
    if (!fs.statSync(path.join(suite, name)).isDirectory())
        return name.endsWith('.js') ? [name] : [];
    return fs.readdirSync(path.join(suite, name)).sort().flatMap(each => testsUnder(path.join(name, each)));
}

function withHarness(test) {
    const strict = test.includes('@onlyStrict');
    return [
        strict ? '"use strict";\nvar strict_mode = true;' : 'var strict_mode = false;', common,
        test.includes('testBuiltInObject') ? read(path.join(root, 'harness/testBuiltInObject.js')) : '',
        test.replace(/^\xEF\xBB\xBF/, '')
    ].join('\n');
}

// Gives why the test failed, or null. A crash, a timeout or a full heap is never a throw.
function judge(test, failure, output) {
    const cause = output.split('\n').find(line => /error/i.test(line)) || output.split('\n')[0];
    if (failure && failure.code !== 1 && failure.code !== 2)
        return failure.killed ? 'timeout' : `ended with ${failure.signal || failure.code}: ${cause}`;
    const negative = /@negative[ \t]*([^\r\n]*)/.exec(test);
    if (!negative)
        return failure ? cause || 'it threw' : null;
    if (!failure)
        return 'it should have thrown';
    return new RegExp(negative[1].trim()).test(cause) ? null : `expected ${negative[1]}: ${cause}`;
}

function run(test, job) {
    const file = path.join(scratch, job + '.js');
    fs.writeFileSync(file, withHarness(test), 'latin1');
    const options = {timeout: TIMEOUT_MS, killSignal: 'SIGKILL', env: {...process.env, TZ: 'UTC'}};
    return new Promise(resolve => {
        execFile(command[0], [...command.slice(1), file], options, (failure, output, errors) =>
            resolve(judge(test, failure, (errors + output).replaceAll(scratch + '/', ''))));
    });
}

// Most tests pass by ending quietly, so a command that ran nothing would score 96%.
async function proveTheRunner() {
    const trials = [
        ['var fine = 1;', true],
        ['$ERROR("on purpose");', false],
        ['runTestCase(function () { return false; });', false],
        ['/* @negative TypeError\n*/ null.x;', true],
        ['/* @negative TypeError\n*/ throw new RangeError("on purpose");', false],
        ['/* @negative ^((?!NotEarlyError).)*$\n*/ throw NotEarlyError; var = 1;', true],
        ['/* @negative ^((?!NotEarlyError).)*$\n*/ throw NotEarlyError;', false],
        ['/* @negative\n*/ var fine = 1;', false]
    ];
    for (const [test, passes] of trials) {
        const fault = await run(test, 0);
        if (passes !== (fault === null))
            refuse(`no score would mean anything: under '${command.join(' ')}', ` +
                   `${JSON.stringify(test)} ${passes ? 'fails: ' + fault : 'passes'}`);
    }
}

async function main() {
    const only = process.env.ONLY || '';
    const names = fs.readdirSync(suite).filter(name => /^(ch\d+|annexB)$/.test(name)).sort()
                      .flatMap(testsUnder).filter(name => name.includes(only));
    if (names.length === 0)
        refuse(`${suite} has no test${only && ` whose path holds '${only}'`}`);
    await proveTheRunner();
    let next = 0, failed = 0;
    await Promise.all(Array.from({length: JOBS}, async (_, job) => {
        while (next < names.length) {
            const name = names[next++];
            const fault = await run(read(path.join(suite, name)), job);
            if (fault !== null) {
                failed++;
                console.log(`FAILED ${name}: ${fault.slice(0, 200)}`);
            }
        }
    }));
    console.log(`${names.length - failed} of ${names.length} passed`);
}

main();
