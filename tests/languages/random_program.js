// Writes a random program that ends, and prints what it saw: node random_program.js SEED CASES
// Any two engines must print the same for it. It mixes what the compiler and the caches must keep
// in order: side effects inside operands, finally, with, eval, accessors and changing prototypes.
'use strict';

let state = 7919 * Number(process.argv[2]) + 1, loops = 0;
const below = bound => (state = state * 48271 % 2147483647) % bound;
const pick = list => list[below(list.length)];
const among = words => pick(words.split(' '));
const several = (count, make) => Array.from({length: count}, make);

const variable = () => among('a b c d o p list text');
const holder = () => among('o p list');
const name = () => among('x y z w');
const key = () => among('0 1 2 3 5 40 99 -1 "x" "y" "1"');
const literal = () => among('0 1 2 3 -1 -0 0.5 255 2147483647 2147483648 -2147483648 4294967296 ' +
                            '9007199254740991 1e21 NaN Infinity undefined null true false "" "a" "1" ' +
                            '"0x10" "\\t12" "é,ß" "abcdefghijklmnopqrstuvwxyz0123456789,a,b"');

const reference = depth => pick([
    variable, variable,
    () => `${holder()}.${name()}`,
    () => `${holder()}[${below(3) ? key() : `small(${expression(depth)})`}]`,
    () => `arguments[${below(3)}]`
])();

const argumentList = depth => several(below(4), () => below(2) ? key() : expression(depth)).join();

const callback = depth => `function (a, ${among('b e')}) { if (tired()) return; ` +
                          `${below(2) ? statement(depth) : ''} return ${expression(depth)}; }`;

const property = (called, depth) => below(5)
    ? `${called}: ${expression(depth)}`
    : `get ${called}() { if (!tired()) return log(${expression(depth)}); }, set ${called}(v) { log(v); }`;

function expression(depth) {
    if (depth <= 0)
        return below(2) ? variable() : `(${literal()})`;
    const inner = () => expression(depth - 1), target = () => reference(depth - 1);
    const binary = () => `${inner()} ${among('+ + - * / % & | ^ << >> >>> < <= > >= == != === !== && || ,')} ${inner()}`;
    const assignment = () => `${target()} ${among('= = += -= |= *=')} ${inner()}`;
    return '(' + pick([
        binary, binary, binary, binary, assignment, assignment, target, target,
        () => `${among('- + ~ ! typeof void')} ${inner()}`,
        () => below(2) ? target() + among('++ --') : among('++ --') + target(),
        () => `${inner()} ? ${inner()} : ${inner()}`,
        () => `[${argumentList(depth - 1)}${below(4) ? '' : ',,'}]`,
        () => `{${['x', 'y', 'z'].filter(() => below(2)).map(each => property(each, depth - 1))}}`,
        () => `{valueOf: ${callback(depth - 1)}, toString: function () { return log("q"); }}`,
        () => `(${callback(depth - 1)})${among('( .call(o,0, .bind(p,1)(')}${inner()})`,
        () => `array(list).${among('push pop shift unshift splice slice concat reverse indexOf lastIndexOf')}(${argumentList(depth - 1)})`,
        () => `array(list).${among('map filter some every forEach reduce')}(${callback(depth - 1)}, 1)`,
        () => `("" + text).${among('slice substr substring charAt charCodeAt indexOf lastIndexOf concat toUpperCase split')}(${argumentList(depth - 1)})`,
        () => `("" + text).${among('replace replace split match')}(${among('/a|,/g /(b)?(\\d)/ /x*/g /\\b/g "a" /^(.)/m')}, ` +
              `${below(2) ? callback(depth - 1) : among('"$1$&$`" "$$$2" 3')})`,
        () => `delete ${holder()}[${key()}]`,
        () => `log(${inner()})`,
        () => `new Point(${argumentList(depth - 1)})`,
        () => `eval(${JSON.stringify((below(3) ? '' : `var ${variable()}; `) + inner())})`,
        () => below(2) ? `read(${holder()})` : `write(${holder()}, ${inner()})`,
        () => pick([`Point.prototype.${name()} = ${inner()}`, `delete Point.prototype.${name()}`,
                    'JSON.stringify(p)', 'Object.create(Object(o))', `array(list).length = ${below(6)}`,
                    'Object.preventExtensions(Object(p))', `Object.setPrototypeOf(Point.prototype, {${name()}: 9})`,
                    `Object.defineProperty(Object(${among('o p Point.prototype')}), ${key()}, ` +
                        `{value: ${inner()}, configurable: true, enumerable: true})`])
    ])() + ')';
}

// `loop` is the label of the loop that it lies in, if any.
function statement(depth, loop) {
    if (depth <= 0)
        return expression(1) + ';';
    const block = label => `{ ${several(1 + below(3), () => statement(depth - 1, label)).join(' ')} }`;
    const handler = () => `catch (${among('c e')}) { c = c instanceof Error ? c.name : c; ${block(loop)} }`;
    const guarded = () => `try { ${expression(3)}; } catch (e) { log(e); }`;
    return pick([
        guarded, guarded, guarded, guarded,
        () => `${expression(3)};`,
        () => `log(${expression(2)});`,
        () => `if (${expression(2)}) ${block(loop)} else ${block(loop)}`,
        (i = `i${loops++}`) => `${i}: for (var ${i} = 0; ${i} < 3 && !tired(); ${i}++) ${block(i)}`,
        () => `try ${block(loop)} ${below(2) ? handler() : `${below(2) ? handler() : ''} finally ${block(loop)}`}`,
        () => loop ? `${among('break continue')} ${below(2) ? loop : ''};` : ';',
        () => `if (${expression(1)}) ${below(3) ? 'log' : among('return throw')} (${expression(2)});`,
        () => `switch (${expression(1)}) { case ${expression(1)}: ${block()} default: ${block()} ` +
              `case 1: ${block()} break; case "a": }`,
        () => `with ({${variable()}: ${expression(1)}}) ${block(loop)}`,
        () => `for (var k in ${holder()}) k === "groups" || log(k);`
    ])();
}

// What engines may differ in is hidden: an error's message, and the newer `groups` of a match.
console.log(`var seen, fuel;
Function.prototype.toString = function () { return 'f'; };
Error.prototype.toString = function () { return this.name; };
function tired() { return --fuel < 0; }
function array(v) { return Array.isArray(v) ? v : [1, 2, 3]; }
function small(v) { return v === Object(v) ? 'x' : ('' + v).slice(0, 2); }
function Point(x, y) { this.x = x; if (y) this.y = y; }
function read(o) { return o.y; }
function write(o, v) { o.z = v; }
function show(v, depth) {
    if (v instanceof Error || typeof v === 'function') return String(v);
    if (v !== Object(v)) return v === 0 ? 1 / v : typeof v === 'string' ? v.length + '"' + v.slice(0, 60) : v;
    return depth && '{' + Object.keys(v).filter(function (k) { return k !== 'groups'; }).map(function (k) {
        return k + ':' + show(Object.getOwnPropertyDescriptor(v, k).value, depth - 1);
    }) + '}' + (Array.isArray(v) ? v.length : '');
}
function log(v) { seen.push(show(v, 2)); return v; }`);

for (let number = 0; number < Number(process.argv[3]); number++)
    console.log(`seen = [], fuel = 40, Point.prototype = {};
try { log(function (a, b) {
    var c = 1.5, d = '2', o = new Point(1, 2), p = {x: 1, w: []}, list = [1, 'b', , 0.5], text = 'a1,b22 c';
    try {
        ${several(4, () => statement(3)).join('\n        ')}
    } finally { log([a, b, c, d, o, p, list, text]); }
}(3, '4')); } catch (e) { log(e); }
print(${number}, seen.join(' '));`);
