// node race.js FOLDER ROUNDS COMMAND...: times a command against duktape. See scripts/bench-js.
'use strict';
const {spawnSync} = require('child_process');
const path = require('path');

const EIGHT = ['richards', 'deltablue', 'crypto', 'raytrace', 'earley-boyer', 'regexp', 'splay', 'navier-stokes'];
const [folder, rounds, ...command] = process.argv.slice(2);

function giveUp(message) {
    console.error('bench-js: ' + message);
    process.exit(1);
}

function time([program, ...words], file) {
    const start = process.hrtime.bigint();
    const ran = spawnSync(program, [...words, file], {encoding: 'utf8'});
    if (ran.status !== 0)
        giveUp(`${program} failed on ${file}: ${ran.error || ran.stderr || ran.signal}`);
    return {seconds: Number(process.hrtime.bigint() - start) / 1e9, output: ran.stdout};
}

function median(numbers) {
    const sorted = [...numbers].sort((a, b) => a - b);
    return (sorted[sorted.length - 1 >> 1] + sorted[sorted.length >> 1]) / 2;
}

function printRow(name, ...cells) {
    console.log(name.padEnd(16) + cells.map(cell => (cell.toFixed ? cell.toFixed(3) : cell).padStart(11)).join(''));
}

printRow('program', 'seconds', "duktape's", 'ratio', 'lowest', 'highest');
const ratios = EIGHT.map(name => {
    const file = path.join(folder, name + '.js'), ours = [], theirs = [];
    for (let round = 0; round < rounds; round++) {
        const turns = [() => ours.push(time(command, file)), () => theirs.push(time(['duk'], file))];
        (round % 2 ? turns.reverse() : turns).forEach(turn => turn());
        if (ours[round].output !== theirs[round].output)
            giveUp(`the two print different results for ${file}`);
    }
    const each = ours.map((run, round) => run.seconds / theirs[round].seconds);
    printRow(name, median(ours.map(run => run.seconds)), median(theirs.map(run => run.seconds)),
             median(each), Math.min(...each), Math.max(...each));
    return median(each);
});
printRow('geometric mean', '', '', Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length));
