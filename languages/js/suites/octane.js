// node octane.js PACKAGE FOLDER SIZE: writes the fixed-work files. See scripts/octane.
'use strict';
const fs = require('fs');
const path = require('path');

const [unpacked, folder, size] = process.argv.slice(2);
const octane = name => fs.readFileSync(path.join(unpacked, 'lib', 'octane', name + '.js'), 'utf8');
const scaled = runs => size === 'small' ? 1 : Math.max(1, Math.round(runs * Number(size)));

// The functions below are written into the files.

function gclabDigest(text) {
    for (var i = 0, digest = 0; i < text.length; i++)
        digest = (digest * 31 + text.charCodeAt(i)) % 4294967296;
    return digest;
}

function gclabRunSuite(runs, result) {
    BenchmarkSuite.ResetRNG();
    BenchmarkSuite.suites[0].benchmarks.forEach(function (benchmark, index) {
        benchmark.Setup();
        for (var i = 0; i < runs[index]; i++)
            benchmark.run();
        var found = result();
        benchmark.TearDown();
        print(benchmark.name + ' x ' + runs[index] + ': ' + found);
    });
}

// `runs` has a count for each benchmark of the suite. Each also throws if its own check fails, and
// that is all that richards and regexp offer.
const suites = {
    'richards': {runs: [170], result: '"passed"'},
    'deltablue': {runs: [100], result: 'planner.currentMark'},
    'crypto': {runs: [80, 4], result: 'gclabDigest(encrypted)'},
    'raytrace': {runs: [22], result: 'checkNumber'},
    'earley-boyer': {runs: [40, 2], result: 'result'},
    'regexp': {runs: [2], result: '"passed"'},
    'splay': {runs: [200], result: 'splayTree.exportKeys().reduce(function (a, b) { return a + b * 0x10000000; }, 0)'},
    'navier-stokes': {runs: [18], result: 'gclabDigest(solver.getDens().slice(7000, 7100).join())'},
    'box2d': {
        runs: [5],
        // Rounded, since engines differ in the last bit of a sine.
        setup: `var gclabWorld, gclabMakeWorld = MakeNewWorld;
MakeNewWorld = function () { return gclabWorld = gclabMakeWorld(); };
function gclabPlaces() {
    for (var places = [], body = gclabWorld.GetBodyList(); body; body = body.GetNext())
        places.push(Math.round(1000 * body.GetPosition().x), Math.round(1000 * body.GetPosition().y));
    return places.join();
}`,
        result: 'gclabDigest(gclabPlaces())'
    },
    'typescript': {
        runs: [1],
        files: ['typescript', 'typescript-input', 'typescript-compiler'],
        result: 'parseErrors.length + " " + gclabDigest(JSON.stringify(parseErrors))'
    }
};

function write(name, parts) {
    const file = path.join(folder, name + '.js');
    fs.writeFileSync(file + '.part', parts.join('\n;\n') + '\n');
    fs.renameSync(file + '.part', file);
}

for (const [name, {runs, files = [name], setup = '', result}] of Object.entries(suites))
    write(name, [
        octane('base'),
        'BenchmarkSuite.ResetRNG()', // crypto draws numbers as it loads
        'var require = undefined', // or typescript takes the engine for Node
        ...files.map(octane), setup, gclabDigest, gclabRunSuite,
        `gclabRunSuite([${runs.map(scaled)}], function () { return ${result}; });`
    ]);
