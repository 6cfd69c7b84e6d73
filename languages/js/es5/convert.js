// node convert.js ENTRY OUTPUT, with the tools of package.json on NODE_PATH. See scripts/es5.
'use strict';
const babel = require('@babel/core');
const esbuild = require('esbuild');
const fs = require('fs');
const path = require('path');

const [entry, output] = process.argv.slice(2);

// What a program expects of its host. Timers wait until the program's own code has ended, and then
// fire in the order of their times, without sleeping.
function withHost(program) {
    var timers = [], now = 0, made = 0;
    this.setTimeout = function (action, delay) {
        var timer = {id: ++made, time: now + (delay > 0 ? +delay : 0), action: action,
                     values: [].slice.call(arguments, 2)};
        for (var at = timers.length; at > 0 && timers[at - 1].time > timer.time;)
            at--;
        timers.splice(at, 0, timer);
        return timer.id;
    };
    this.clearTimeout = function (id) {
        timers = timers.filter(function (timer) { return timer.id !== id; });
    };
    // As under Node, a promise that is rejected with nobody to hear of it ends the program.
    this.onunhandledrejection = function (event) {
        setTimeout(function () { throw event.reason; });
    };
    console.error = console.warn = console.info = console.debug = console.log;
    program();
    for (var timer; (timer = timers.shift());) {
        now = timer.time;
        timer.action.apply(undefined, timer.values);
    }
}

function bundle(options) {
    const common = {bundle: true, format: 'iife', write: false, logLevel: 'error'};
    return esbuild.buildSync({...common, ...options}).outputFiles[0].text;
}

function convert() {
    const modern = bundle({entryPoints: [path.resolve(entry)], define: {'process.env.NODE_ENV': '"production"'}});
    const settings = {targets: {ie: '9'}, modules: false, useBuiltIns: 'usage',
                      corejs: require('core-js/package.json').version};
    const lowered = babel.transformSync(modern, {
        presets: [[require('@babel/preset-env'), settings]],
        babelrc: false, configFile: false, browserslistConfigFile: false, compact: false
    }).code;
    // Babel has added imports of the built-ins that the program uses and ES5 lacks.
    const whole = bundle({stdin: {contents: lowered, resolveDir: process.env.NODE_PATH}, target: 'es5'});
    fs.writeFileSync(output + '.part', `(${withHost}).call(this, function () {\n${whole}});\n`);
    fs.renameSync(output + '.part', output);
}

try {
    convert();
} catch (error) {
    console.error(`es5: cannot convert ${entry}${error.errors ? '' : ': ' + error.message}`);
    process.exit(1);
}
