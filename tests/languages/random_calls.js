// Calls every built-in function with awkward values, made from a seed, and prints what happens.
// Each call has a seed of its own, so its line does not depend on which others run. To search for
// unrooted values, raise ROUNDS or narrow ONLY, and compare a calm run with a stressed one.
'use strict';
const FIRST = 0, ROUNDS = 1, ONLY = /^/;

let state, numbers, fuel, trace, subjects;
const below = n => (state = state * 48271 % 2147483647) % n;
const pick = list => list[below(list.length)];
const several = (most, make) => Array.from({length: below(most + 1)}, make);
const isObject = value => Object(value) === value;
Error.stackTraceLimit = 0;
class Planted extends Error {}

// Values that never call back.

const NUMBERS = [0, 0, 1, 1, 2, 2, 3, 4, 5, 8, 16, 36, 100, -1, -1, -2, -5, -0, 0.5, -1.5, 1e-7, NaN,
                 Infinity, -Infinity, 2 ** 31, -(2 ** 31), 2 ** 32 - 1, 2 ** 32, 2 ** 53, 1e21];
const PIECES = ['a', 'b', 'ab', 'A', ' ', '0', '1', '-', '.', ',', '\n', '$&', '$1', '$<n>', "$'", '%41', '%',
                '\u00df', '\u0130', '\u03a3', 'e\u0301', '\ud800', '\udc00', '\u{1f600}', '(', '"'];
const WORDS = ['length', 'a', 'b', '0', '1', '-0', '4294967295', 'constructor', 'lastIndex', 'then', 'name',
               'g', 'gy', 'dgu', 'NFD', 'number', 'string', '(?<n>a)|b', '0x1f', '1e3', '2020-02-03T04:05Z',
               '{"a":[1,2.5,{"b":"c"}],"b":null,"0":{}}', '[[1,2],"a",[3]]', 'YWJj', ''];
const PATTERNS = ['a', '', '(a)|(b)', '(?<n>.)\\k<n>?', '\\b', '[^a]*?', '(?<=a).', '^|$', '.'];
const number = () => pick(numbers);
const pieces = most => several(most, () => pick(PIECES));
const text = () => pick([() => ` ${pick(WORDS)}`.slice(1), () => pieces(3).join(''),
                         () => pieces(40).reduce((a, b) => a + b, ''),
                         () => pieces(70).join('').slice(2, -1)])();
const bigint = () => pick([0n, 1n, -1n, 255n, 2n ** 63n, -(2n ** 64n), 7n ** 50n]) + BigInt(below(2));
const symbol = () => pick([Symbol(text()), Symbol.for('a'), Symbol.iterator, Symbol.toPrimitive]);
const primitive = () => pick([number, number, text, text, bigint, symbol,
                              () => pick([undefined, undefined, null, true, false])])();

// What happens whenever a built-in calls back.

const MISCHIEF = [
    it => { it.length = 0; }, it => { it.length = 1; }, it => { delete it[below(3)]; },
    it => Array.prototype.push.call(it, ...'abcdefghi'), it => Array.prototype.shift.call(it),
    it => Array.prototype.unshift.call(it, {}), it => { it[300] = 0.5; }, it => { it[pick(WORDS)] = [1]; },
    it => { delete it.a; }, it => { it.lastIndex = below(4); }, it => it.compile('(b)(.)?', 'g'),
    it => it.clear(), it => it.add({}), it => it.set(text(), {}), it => it.delete(it.keys().next().value),
    it => it.next(), it => it.return(), it => it.setTime(NaN), Object.freeze, Object.preventExtensions,
    it => Object.setPrototypeOf(it, pick([null, {1: 'inherited', a: 2}, ['x', 'y', 'z']])),
    it => Object.defineProperty(it, pick([1, 'a', 'b']), {get: () => [2], configurable: true}),
    it => Object.defineProperty(it, 'length', {writable: false}),
];
let meddling = false;

function meddle(event) {
    if (meddling)
        return;
    trace.push(event);
    if (--fuel < 0 || below(40) === 0)
        throw new Planted;
    if (below(3) || !subjects.length)
        return;
    meddling = true;
    try {
        pick(MISCHIEF)(below(2) ? subjects[0] : pick(subjects));
    } catch {}
    meddling = false;
}

const hook = (event, make) => function () { return meddle(event), make(this, ...arguments); };
const convertible = make => below(2) ? {valueOf: hook('valueOf', make), toString: hook('toString', make)}
                                     : {[Symbol.toPrimitive]: hook('toPrimitive', make)};
const callback = () => hook('call', pick([primitive, number, text, (self, a) => a, (self, a, b) => b,
                                          (self, a, b) => [a, [b]], () => value(2), () => true]));
const withGetter = (object, key, make) =>
    Object.defineProperty(object, key, {get: hook('get ' + String(key), make), set: hook('set', () => {}),
                                        enumerable: true, configurable: true});

function proxy(target) {
    const handler = {};
    for (const trap of Object.getOwnPropertyNames(Reflect).sort())
        if (below(4)) {
            const lies = below(12) === 0;
            handler[trap] = hook(trap, (self, ...rest) => lies ? value(2) : Reflect[trap](...rest));
        }
    const made = Proxy.revocable(target, handler);
    if (below(12) === 0)
        made.revoke();
    return made.proxy;
}

// Objects.

const TYPED = [Uint8Array, Int16Array, Uint8ClampedArray, Uint32Array, Float32Array, Float64Array];
const items = depth => several(pick([3, 6, depth ? 3 : 24]), pick([number, text, text, () => value(depth + 1)]));
const pairs = depth => several(4, () => [value(depth + 1), value(depth + 1)]);
const species = (object, make) => Object.defineProperty(object, 'constructor', {
    value: {[Symbol.species]: hook('species', make)}, configurable: true});
const decorated = (object, depth) => {
    for (let i = below(5); i > 0; i--) {
        const key = pick(['a', 'b', 0, 1, 'value', 'get', 'enumerable', 'writable', 'cause', 'raw', 'toJSON',
                          'then', 'message', 'name', Symbol.toStringTag, Symbol.isConcatSpreadable,
                          Symbol.match, Symbol.replace, Symbol.split, Symbol.hasInstance]);
        below(2) ? object[key] = value(depth + 1) : withGetter(object, key, () => value(2));
    }
    return object;
};
const iterable = make => ({[Symbol.iterator]: () => {
    let left = below(5);
    return {next: hook('next', () => withGetter({done: left-- <= 0}, 'value', make)),
            return: hook('return', () => ({}))};
}});
const thenable = () => ({then: hook('then', (self, ...settlers) => pick(settlers)(value(2)))});
const started = iterator => (below(2) && iterator.next(), iterator);
const quiet = promise => (Promise.prototype.then.call(promise, undefined, () => {}), promise);
const sub = base => below(4) ? base : class extends base {
    constructor(...rest) { super(...rest); }
};

const KINDS = {
    Object: depth => decorated(pick([{}, {a: 1, b: [2]}, Object.create(null), Object.create({a: 1})]), depth),
    Array: depth => pick([
        a => a, a => a, a => a, a => (a.shift(), a.shift(), a), a => (delete a[1], a.length += 2, a),
        a => (a[150] = 'far', a), Object.freeze, Object.seal, a => withGetter(a, below(3), primitive),
        a => species(a, () => pick([[], [1, , 3], a, {}, proxy([])])), a => sub(Array).from(a), proxy,
        a => ({...a, length: pick([a.length, convertible(() => a.length)])}),
        a => Function('a', 'b', 'return arguments')(...a), a => a.map(() => convertible(text)),
        a => new Proxy({...a, length: pick([2 ** 32, 2 ** 53 - 2])}, Object.fromEntries(
            ['get', 'has', 'set'].map(trap => [trap, hook(trap, (self, ...rest) => {
                if (meddling)
                    throw new Planted; // nothing else would end a walk of that length
                return Reflect[trap](...rest);
            })]))),
    ])(items(depth)),
    String: () => pick([text, text, text, () => Object(text()), () => convertible(text)])(),
    Number: () => pick([number, number, () => Object(number()), () => convertible(number)])(),
    BigInt: () => pick([bigint, () => Object(bigint()), () => convertible(bigint)])(),
    Symbol: () => pick([symbol, () => Object(symbol())])(),
    Boolean: () => pick([true, Object(false)]),
    Function: () => pick([callback, callback, callback, () => callback().bind(text(), {}), () => proxy(callback()),
                          () => class { a = [meddle('field')]; }, () => function* () {}])(),
    RegExp: () => pick([r => r, r => r, r => r, r => (r.lastIndex = KINDS.Number(), r),
                        r => species(r, () => /(a)|./gy), r => withGetter(r, 'flags', () => 'u'),
                        r => (r.exec = hook('exec', () => below(3) ? Object.assign(
                            items(1), {index: KINDS.Number(), groups: value(2)}) : null), r),
    ])(new (sub(RegExp))(pick(PATTERNS), pick(['', 'g', 'g', 'y', 'giu', 'dgs', 'mv']))),
    Date: () => new (sub(Date))(pick([0, 1.6e12, -1e14, 8.64e15, NaN])),
    Error: depth => decorated(new (sub(pick([Error, TypeError])))(text()), depth),
    Map: depth => new (sub(Map))(pairs(depth)),
    Set: depth => new (sub(Set))(items(depth)),
    WeakMap: () => new WeakMap(subjects.map(key => [key, [1]])),
    WeakSet: () => new WeakSet(subjects),
    WeakRef: () => new WeakRef(isObject),
    FinalizationRegistry: () => new FinalizationRegistry(() => {}),
    ArrayBuffer: () => pick([b => b, b => species(b, () => pick([b, new ArrayBuffer(below(40))]))])(
        Uint8Array.from(several(32, () => below(100))).buffer),
    DataView: () => new DataView(Uint8Array.from({length: 24}, () => below(100)).buffer, below(8)),
    TypedArray: () => pick([a => a, a => a, a => a.subarray(1),
                            a => species(a, () => pick([a, a.subarray, KINDS.TypedArray()]))])(
        below(4) ? sub(pick(TYPED)).from(several(9, number)) : BigInt64Array.from(several(5, bigint))),
    Promise: () => pick([p => p, p => p, p => species(p, (self, executor) => quiet(new Promise(executor)))])(
        quiet(below(2) ? sub(Promise).resolve(primitive()) : Promise.reject(primitive()))),
    Generator: () => started((function* () {
        try { yield [yield text()]; yield* iterable(primitive); } finally { meddle('finally'); yield {}; }
    })()),
    AsyncGenerator: () => (async function* () {
        try { yield thenable(); yield* iterable(thenable); } finally { await text(); }
    })(),
    ArrayIterator: depth => started(Array.prototype[pick(['keys', 'values', 'entries'])].call(items(depth))),
    StringIterator: () => started(text()[Symbol.iterator]()),
    MapIterator: depth => started(new Map(pairs(depth)).entries()),
    SetIterator: depth => started(new Set(items(depth)).values()),
    MatchIterator: () => started(text().matchAll(/(?<n>a)|/gu)),
    Iterable: () => iterable(pick([primitive, thenable, () => [value(2), text()]])),
    Proxy: depth => proxy(Object(value(depth + 1))),
};
const ALL_KINDS = Object.values(KINDS);

function value(depth) {
    if (depth > 1)
        return pick([primitive, primitive, () => ({a: text()}), () => [number()], callback])();
    return pick([primitive, primitive, KINDS.Number, KINDS.String, KINDS.Function, KINDS.Array, KINDS.Object,
                 pick(ALL_KINDS)])(depth);
}

// The built-ins.

const protoOf = Object.getPrototypeOf;
const ROOTS = {
    TypedArray: protoOf(Uint8Array), GeneratorFunction: (function* () {}).constructor,
    AsyncFunction: (async () => {}).constructor, AsyncGeneratorFunction: (async function* () {}).constructor,
    Generator: protoOf(function* () {}), AsyncGenerator: protoOf(async function* () {}),
};
for (const [name, iterator] of Object.entries({
    Array: [].keys(), String: ''[Symbol.iterator](), Map: new Map().keys(), Set: new Set().keys(),
    Match: ''.matchAll(/a/g), '': protoOf([].keys()), Async: ROOTS.AsyncGenerator.prototype}))
    ROOTS[name + 'Iterator'] = {prototype: protoOf(iterator)};
for (const name of `Object Function Array String Number Boolean Symbol BigInt Math Date RegExp JSON Reflect Proxy
    Error TypeError AggregateError Map Set WeakMap WeakSet WeakRef FinalizationRegistry Promise ArrayBuffer DataView
    Uint8Array Float64Array BigInt64Array parseInt parseFloat isNaN isFinite encodeURI decodeURI escape unescape
    encodeURIComponent decodeURIComponent structuredClone atob btoa`.split(/\s+/))
    ROOTS[name] = globalThis[name];

// Syntax that converts or calls back, as functions.
ROOTS.Syntax = Object.fromEntries([
    ...'+ - * / % ** & | << >> >>> < >= == === in instanceof'.split(' ').map(operator => `return a ${operator} b`),
    'return [-a, ~b, c++, c]', 'return `${a}${b}${c}`', 'return a[b]', 'return a[b] = c', 'return delete a[b]',
    'return a(...b)', 'return new a(...b)', 'return [1, ...a, ...b]', 'return {[a]: b, ...c, __proto__: b}',
    'const [x, y = b, ...z] = a; return [x, y, z]', 'const {a: x, [b]: y, ...z} = a; return [x, y, z]',
    'for (const x of a) if (x) return x', 'const z = []; for (const x in a) z.push(x, a[x]); return z',
    'with (a) return [b, typeof length, c = b]', 'return new class extends a { [b] = c; #p = c; static [c]() {} }',
    'return {__proto__: a, f() { return super[b]; }}.f()', 'return [...function* () { yield* a; }()]',
].map(body => [body, Function('a', 'b', 'c', body)]));

function* builtins() {
    for (const [root, holder] of Object.entries(ROOTS)) {
        if (typeof holder === 'function')
            yield [root, holder, () => undefined];
        const places = [[root, holder, () => typeof holder === 'function' ? class extends holder {} : {}],
                        [root + '#', holder.prototype ?? {}, KINDS[root] ?? KINDS.Object]];
        for (const [prefix, place, receiver] of places)
            for (const key of Reflect.ownKeys(place))
                for (const [role, f] of Object.entries(Object.getOwnPropertyDescriptor(place, key)))
                    if (typeof f === 'function' && key !== 'constructor' && key !== 'prototype')
                        yield [`${prefix}.${key.description ?? key}.${role}`, f, receiver];
    }
}

// Printing.

function show(it, depth = 0) {
    if (typeof it === 'string')
        return JSON.stringify(it.slice(0, 200)) + it.length;
    if (!isObject(it))
        return Object.is(it, -0) ? '-0' : typeof it === 'bigint' ? it.toString(16).slice(0, 99) + 'n'
            : typeof it === 'number' && it % 1 ? it.toPrecision(12) : String(it);
    try {
        if (typeof it === 'function' || it instanceof Error)
            return typeof it === 'function' ? 'function' : protoOf(it).constructor.name;
        if (depth > 2)
            return '...';
        const parts = Reflect.ownKeys(it).filter(key => key !== 'stack').slice(0, 40).map(key => {
            const {value, get, writable, enumerable, configurable} = Object.getOwnPropertyDescriptor(it, key);
            return `${String(key)}${writable && enumerable && configurable ? '' : '/' + +writable + +enumerable
                + +configurable}:${get ? 'getter' : show(value, depth + 1)}`;
        });
        if (it instanceof Map || it instanceof Set)
            parts.push(show([...it], depth));
        if (it instanceof ArrayBuffer || it instanceof DataView)
            parts.push(new Uint8Array(it.buffer ?? it).slice(0, 40).join());
        if (it instanceof Date || it instanceof RegExp)
            parts.push(it.source ?? it.getTime());
        return `${Object.prototype.toString.call(it).slice(8, -1)}{${parts}}`;
    } catch (error) {
        return 'unshowable';
    }
}

const SKIPPED = /random|\.now\./;

async function settle() {
    for (let i = 0; i < 20; i++)
        await 0;
}

function prepare(name, f, receiver, seed) {
    state = seed;
    [fuel, trace, subjects, meddling] = [60, [], [], true];
    // A buffer of gigabytes would end the run.
    numbers = /^(ArrayBuffer$|\w+\dArray$|TypedArray\.|Array\.from)/.test(name)
        ? NUMBERS.filter(n => !(n > 100 && n < 2 ** 53)) : NUMBERS;
    const self = below(8) ? receiver(0) : value(0);
    const usual = [KINDS.Number, KINDS.Number, KINDS.Function, KINDS.String, KINDS.Array, KINDS.Object, value, value,
                   KINDS[/\w+/.exec(name)] ?? KINDS.BigInt, /^String/.test(name) ? KINDS.RegExp : KINDS.Iterable];
    const rest = Array.from({length: pick([0, 1, 1, 2, 2, 2, 3, 3, 4])}, () => pick(usual)(0));
    const target = !/^[A-Z]\w*$/.test(name) || below(4) === 0 ? null : below(3) ? f : proxy(class {});
    subjects = [self, ...rest].filter(isObject);
    meddling = false;
    return {values: [self, ...rest],
            call: () => target ? Reflect.construct(f, rest, target) : Reflect.apply(f, self, rest)};
}

// Most random arguments are refused at once, so this looks for some that are not.
function findSeed(name, f, receiver, round) {
    let seed = [...name].reduce((hash, c) => (hash * 31 + c.charCodeAt()) % 2147483646, round * 7919) + 1;
    for (let tries = round % 4 === 3 ? 0 : 20; tries > 0; tries--, seed = state)
        try {
            prepare(name, f, receiver, seed).call();
            if (trace.length || tries < 14)
                break;
        } catch {}
    return seed;
}

async function attempt(name, f, receiver, round) {
    const seed = findSeed(name, f, receiver, round);
    await settle();
    const {values, call} = prepare(name, f, receiver, seed);
    let outcome, result;
    try {
        result = call();
        outcome = 'gives';
    } catch (error) {
        [outcome, result] = ['throws', error];
    }
    if (/Promise|AsyncGen/.test(name)) {
        try {
            Promise.prototype.then.call(result, v => result = ['kept', v], e => result = ['broken', e]);
        } catch {}
        await settle();
    }
    meddling = true;
    const after = show(values, -1);
    console.log(`${name} ${round}\t${outcome} ${name === 'Date' ? typeof result : show(result)}\t${trace}\t${after}`);
}

process.on('unhandledRejection', () => {});
(async () => {
    for (let round = FIRST; round < FIRST + ROUNDS; round++)
        for (const [name, f, receiver] of builtins())
            if (ONLY.test(name) && !SKIPPED.test(name))
                await attempt(name, f, receiver, round).catch(error => console.log(name, show(error)));
    console.log('the end');
})();
