// node node.js FILE: runs a file as gclab does, as a global script that has `print`.
'use strict';
const fs = require('fs');
const vm = require('vm');

const file = process.argv[2];
globalThis.print = console.log = (...values) => {
    process.stdout.write(values.map(String).join(' ') + '\n');
};
vm.runInThisContext(fs.readFileSync(file, 'utf8'), {filename: file, displayErrors: false});
