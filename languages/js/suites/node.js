// node node.js FILE: runs a file as gclab does, with `print`. A .js file that has no use for
// modules is a global script, and any other is left to Node.
'use strict';
const fs = require('fs');
const vm = require('vm');

process.argv.splice(1, 1);
const file = process.argv[1] = fs.realpathSync(process.argv[1]), text = fs.readFileSync(file, 'utf8');
globalThis.print = (...values) => {
    process.stdout.write(values.map(String).join(' ') + '\n');
};

function asScript() {
    const imports = /\b(require|import)\s*\(\s*['"`]\./.test(text);
    const usesCommonJs = /(?<![.\w$])(require\s*[(.]|module\.exports\b)/.test(text) &&
                         !/\btypeof\s+(module|exports|require)\b/.test(text);
    try {
        return /\.js$/.test(file) && !imports && !usesCommonJs && new vm.Script(text, {filename: file});
    } catch {
        return null;
    }
}

const script = asScript();
if (script)
    script.runInThisContext({displayErrors: false});
else
    require('module').runMain();
