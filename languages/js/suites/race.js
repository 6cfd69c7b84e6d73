// node race.js FOLDER ROUNDS QUICKJS COMMAND...: times a command against QuickJS.
// See scripts/bench-js.
'use strict';
const {spawnSync} = require('child_process');
const fs = require('fs');
const path = require('path');

const OCTANE = ['richards', 'deltablue', 'crypto', 'raytrace', 'earley-boyer', 'regexp', 'splay', 'navier-stokes'];
const [folder, rounds, quickjs, ...command] = process.argv.slice(2);
const yardstick = [quickjs, '--include', path.join(__dirname, 'quickjs_host.js')];

function giveUp(message) {
    console.error('bench-js: ' + message);
    process.exit(1);
}

function time([program, ...words], file) {
    const start = process.hrtime.bigint();
    const ran = spawnSync(program, [...words, file], {encoding: 'utf8'});
    const seconds = Number(process.hrtime.bigint() - start) / 1e9;
    if (ran.status !== 0 || !ran.stdout)
        giveUp(`${program} failed on ${file}: ${ran.error || ran.stderr || ran.signal || 'it printed nothing'}`);
    return {seconds, output: ran.stdout};
}

function race({file, ours, theirs}, round) {
    const turns = [() => ours.push(time(command, file)), () => theirs.push(time(yardstick, file))];
    (round % 2 ? turns.reverse() : turns).forEach(turn => turn());
    if (ours[round].output !== theirs[round].output)
        giveUp(`the two print different results for ${file}`);
}

function median(numbers) {
    const sorted = [...numbers].sort((a, b) => a - b);
    return (sorted[sorted.length - 1 >> 1] + sorted[sorted.length >> 1]) / 2;
}

function printRow(name, ...cells) {
    console.log(name.padEnd(16) + cells.map(cell => (cell.toFixed ? cell.toFixed(3) : cell).padStart(11)).join(''));
}

function printSuite(title, programs) {
    printRow(title, 'seconds', "QuickJS's", 'ratio', 'lowest', 'highest');
    const ratios = programs.map(({file, ours, theirs}) => {
        const each = ours.map((run, round) => run.seconds / theirs[round].seconds);
        printRow(path.parse(file).name, ...[ours, theirs].map(runs => median(runs.map(run => run.seconds))),
                 median(each), Math.min(...each), Math.max(...each));
        return median(each);
    });
    printRow('geometric mean', '', '', Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length));
    console.log();
}

const programsIn = (within, names) => names.filter(name => new RegExp(process.env.ONLY ?? '').test(name))
    .map(name => ({file: path.join(folder, within, name), ours: [], theirs: []}));
const suites = [['Octane', programsIn('octane', OCTANE.map(name => name + '.js'))],
                ['Apps', programsIn('bundles', fs.readdirSync(path.join(folder, 'bundles')).sort())]]
    .filter(([, programs]) => programs.length);
if (suites.length === 0)
    giveUp(`no program's name matches '${process.env.ONLY}'`);
for (let round = 0; round < rounds; round++)
    suites.forEach(([, programs]) => programs.forEach(program => race(program, round)));
suites.forEach(suite => printSuite(...suite));
