// Makes up JavaScript for the tools that read it.
import {pick, random, times, word, words} from './kit.mjs';

function expression(names, depth) {
    const inner = () => expression(names, depth - 1);
    if (depth === 0)
        return pick([() => pick(names), () => `${pick(names)}.${word()}`, () => random(100), () => `'${words(2)}'`])();
    return pick([
        () => `(${inner()} ${pick(['+', '*', '-', '&&', '||', '===', '<'])} ${inner()})`,
        () => `${pick(names)}.${word()}(${times(1 + random(3), inner)})`,
        () => `(${inner()} ? ${inner()} : ${inner()})`,
        () => `({${times(1 + random(3), i => `${word()}${i}: ${inner()}`)}})`,
        () => `${pick(names)}.filter(item => ${expression([...names, 'item'], depth - 1)}).map(String)`,
        () => `[${times(1 + random(3), inner)}]`,
    ])();
}

function block(outer, depth) {
    const names = [...outer, word() + outer.length];
    const value = () => expression(names, 1 + random(2)), inner = () => block(names, depth - 1);
    const statement = () => pick([
        () => `${pick(names)}.${word()} = ${value()};`,
        () => `if (${value()}) return ${value()};`,
        () => `if (${value()}) ${inner()} else ${inner()}`,
        () => `for (const each of ${pick(names)}) ${block([...names, 'each'], depth - 1)}`,
        () => `try ${inner()} catch (error) { console.warn(error, ${value()}); }`,
    ].slice(0, depth ? 5 : 2))();
    return `{\nconst ${names.at(-1)} = ${expression(outer, 2)};\n${times(1 + random(2), statement).join('\n')}\n}`;
}

export function moduleSource(name, functions) {
    return times(functions, i => `// ${words(8)}
export function ${name}_${i}(input, options) ${block(['input', 'options'], 1)}\n`).join('\n');
}
