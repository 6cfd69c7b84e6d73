// Writes a random program that ends, and prints what it saw: node random_program.js SEED CASES
// Any two engines must print the same for it. It mixes what the compiler and the caches must keep
// in order: side effects inside operands, finally, with, eval, accessors and changing prototypes,
// and block scopes, patterns, iterators that must be closed, generators and classes.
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

const iterable = depth => `${among('counted counted array')}([${argumentList(depth)}])`;

// `target` gives each of its names or references.
function pattern(target, depth) {
    const element = () => (depth > 0 && !below(4) ? pattern(target, depth - 1) : target()) +
                          (below(3) ? '' : ` = ${expression(depth)}`);
    const rest = () => below(4) ? '' : `, ...${target()}`;
    return below(2) ? `[${element()}, ${below(4) ? '' : ','} ${element()}${rest()}]`
                    : `{${name()}: ${element()}, [${key()}]: ${element()}${rest()}}`;
}

// A name or a pattern to declare. Its names differ, and some hide the case's own.
function binding(depth) {
    const names = 'a b c d'.split(' ').filter(() => !below(3));
    const fresh = () => names.pop() ?? `n${loops++}`;
    return below(2) ? fresh() : pattern(fresh, depth);
}

const parameters = depth => below(2) ? `a, ${among('b e')}`
                                     : `${binding(depth)} = ${source(depth)}, ...e`;
const source = depth => below(2) ? iterable(depth) : below(2) ? holder() : expression(depth);

// Only a generator's own code may yield, and only a class's may use its private names.
let inGenerator = false, inClass = false;
function within(generator, inside, make) {
    const before = [inGenerator, inClass];
    [inGenerator, inClass] = [generator, inside];
    const text = make();
    [inGenerator, inClass] = before;
    return text;
}

const body = depth => `{ if (tired()) return; ${below(2) ? statement(depth) : ''} ` +
                      `return ${expression(depth)}; }`;
const callback = depth => within(false, inClass, () => below(2)
    ? `function (${parameters(depth)}) ${body(depth)}` : `(${parameters(depth)}) => ${body(depth)}`);
const generator = depth => within(true, inClass, () =>
    `(function* () { ${statement(depth)} ${statement(depth)} })()`);

const instance = depth => within(false, true, () => `new (class extends Point {
    #q = ${variable()}; w = ${among('1 this.x this.#q ()=>this.#q')};
    constructor(a) { super(a, ${variable()}); log(this.#m(${expression(depth)})); }
    #m(b) ${body(depth)} })(${variable()})`);

const property = (called, depth) => below(5)
    ? `${called}: ${expression(depth)}`
    : `get ${called}() { if (!tired()) return log(${within(false, inClass, () => expression(depth))}); }, ` +
      `set ${called}(v) { log(v); }`;

function expression(depth) {
    if (depth <= 0)
        return below(2) ? variable() : `(${literal()})`;
    const inner = () => expression(depth - 1), target = () => reference(depth - 1);
    const binary = () => `${inner()} ${among('+ + - * / % & | ^ << >> >>> < <= > >= == != === !== && || ?? ,')} ${inner()}`;
    const assignment = () => `${target()} ${among('= = = += -= |= *= &&= ||= ??=')} ${inner()}`;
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
        () => `eval(${JSON.stringify((below(3) || inClass ? '' : `var ${variable()}; `) +
                                     within(false, inClass, inner))})`,
        () => `${pattern(() => reference(0), depth - 1)} = ${source(depth - 1)}`,
        () => `${variable()}?.${name()}${among('. ?.')}${among('x valueOf() toString?.()')}`,
        () => `\`<\${small(${inner()})}\${small(${variable()})}>\``,
        () => below(2) ? `[${inner()}, ...${iterable(depth - 1)}]` : `{...${holder()}, x: ${inner()}}`,
        () => `drive(${generator(depth - 1)}, "${among('next next return throw')}")`,
        () => inGenerator ? (below(3) ? `yield ${inner()}` : `yield* ${iterable(depth - 1)}`) : inner(),
        () => inClass ? `this.#q ${among('= += ??=')} ${inner()}` : instance(depth - 1),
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
        () => inClass ? ';' : `with ({${variable()}: ${expression(1)}}) ${block(loop)}`,
        () => `{ ${below(4) ? '' : guarded()} ${among('let let const')} ${binding(1)} = ${source(1)}; ` +
              `${below(2) ? '' : `later.push(() => ${variable()});`} ${block(loop)} }`,
        (i = `i${loops++}`) => `${i}: for (let ${i} = 0; ${i} < 3 && !tired(); ${i}++) ` +
                               `{ later.push(() => ${i}); ${block(i)} }`,
        (i = `i${loops++}`) => `${i}: for (${below(3) ? `let ${binding(1)}` : reference(1)} of ` +
                               `${below(2) ? iterable(1) : generator(depth - 1)}) ${block(i)}`,
        () => `for (var k in ${holder()}) k === "groups" || log(k);`
    ])();
}

// What engines may differ in is hidden: an error's message, and the newer `groups` of a match.
console.log(`var seen, fuel, later;
Function.prototype.toString = function () { return 'f'; };
Error.prototype.toString = function () { return this.name; };
function tired() { return --fuel < 0; }
function array(v) { return Array.isArray(v) ? v : [1, 2, 3]; }
function small(v) { return v === Object(v) ? 'x' : ('' + v).slice(0, 2); }
function Point(x, y) { this.x = x; if (y) this.y = y; }
function counted(values) {
    var i = 0;
    return {[Symbol.iterator]() { return this; }, return(v) { log('closed'); return {done: true, value: v}; },
            next() { return {done: log(i) >= values.length, value: values[i++]}; }};
}
function drive(generator, last) { return [generator.next(), generator.next(5), generator[last](6), generator.return(7)]; }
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
    console.log(`seen = [], later = [], fuel = 40, Point.prototype = {};
try { log(function (a, b) {
    var c = 1.5, d = '2', o = new Point(1, 2), p = {x: 1, w: []}, list = [1, 'b', , 0.5], text = 'a1,b22 c';
    try {
        ${several(4, () => statement(3)).join('\n        ')}
    } finally { log([a, b, c, d, o, p, list, text]); log(later.map(f => f())); }
}(3, '4')); } catch (e) { log(e); }
print(${number}, seen.join(' '));`);
