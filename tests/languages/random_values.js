// Prints values of every kind, made from a seed. The output must be what Node prints.
const SEED = 1, COUNT = 300;

let state = SEED;
const below = n => (state = state * 48271 % 2147483647) % n;
const pick = list => list[below(list.length)];
const several = (most, make) => Array.from({length: below(most + 1)}, make);
const custom = Symbol.for('nodejs.util.inspect.custom');
Error.stackTraceLimit = 0;

const pieces = ['a', 'name', 'some words ', '_', '1', '$', "'", '"', '`', '${', '\n', '\\', '\t', '\x01',
                '\x7f', '\u00e9', '\u4e2d\u6587', '\u{1f600}', '\ud800', '%s', '__proto__'];
const text = () => several(pick([1, 2, 3, 25]), () => pick(pieces)).join('');
const number = () => below(pick([10, 1000, 1e9])) / pick([1, 1, 1, -8]);
const key = () => pick([() => pick(['a', 'b', 'key', 'longerName']), text, () => below(20),
                        () => Symbol(text())])();
const primitive = () => pick([number, number, text, text, () => BigInt(below(1e6)), () => Symbol(text()),
                              () => pick([null, undefined, true, false, NaN, -0, 1e21, Symbol()])])();

class Point {}
class Tagged { get [Symbol.toStringTag]() { return 'Tag'; } }
class List extends Array {}
class Table extends Map {}
class Failure extends Error {}
class OddError extends TypeError {}

function list(depth) {
    const item = pick([number, primitive, () => pick(['ab', 'cde', 'f']), () => value(depth)]);
    const items = several(pick(depth < 2 ? [3, 9, 30, 130] : [3, 9]), item);
    if (below(4) === 0)
        for (let i = below(5); i > 0; i--)
            delete items[below(items.length + 1)];
    if (below(12) === 0)
        items[below(1e6)] = primitive();
    return items;
}

function withFrames(error) {
    error.stack += '\n    at f (a.js:1:2)\n    at g (b.js:3:4)';
    return error;
}

function promise(depth) {
    const made = pick([() => new Promise(() => {}), () => Promise.reject(value(depth)),
                       () => Promise.resolve([value(depth)])])();
    made.catch(() => {});
    return made;
}

const entries = depth => several(pick([2, 5]), () => [value(depth + 1), value(depth)]);
const makers = [
    () => ({}), () => ({}), () => ({}), () => ({}), list, list, list,
    () => pick([new Point, new Tagged, Object.create(null), Object.create({inherited: 1})]),
    depth => List.from(several(8, () => value(depth))),
    depth => new (pick([Map, Table]))(entries(depth)),
    depth => new Set(several(pick([4, 110]), depth < 2 ? number : () => value(depth))),
    depth => pick([new Map(entries(depth)), new Set(several(3, primitive))])[
        pick(['keys', 'values', 'entries'])](),
    () => pick([Uint8Array, Int32Array, Float64Array]).from(several(pick([4, 120]), number)),
    () => pick([new ArrayBuffer(below(120)), new DataView(new ArrayBuffer(4), 1), new BigInt64Array(2)]),
    () => pick([new Date(below(2e9) * 1000), new Date(NaN), /a[/]\n/gi, new WeakSet, new WeakMap]),
    () => Object(primitive()),
    () => pick([function named() {}, () => {}, async function* both() {}, class {}, async () => {},
                class Child extends Point {}, function* () {}, Math.max.bind(), (function* () {})()]),
    depth => pick([error => error, withFrames])(
        new (pick([Error, RangeError, Failure, OddError]))(text(), below(3) ? {} : {cause: [depth]})),
    () => new AggregateError(several(3, primitive), text()),
    depth => new Proxy(Object.freeze({target: value(depth)}), {}),
    depth => (function () { return arguments; })(...several(3, () => value(depth))),
    depth => (shown => ({[custom]: () => shown}))(below(2) ? text() : [value(depth)]),
    promise,
];

const open = [];

function addProperty(object, depth) {
    const accessor = () => 0;
    const descriptor = below(8) ? {value: below(12) ? value(depth) : pick(open)}
        : pick([{get: accessor}, {set: accessor}, {get: accessor, set: accessor}]);
    const name = key();
    if (name === 'name' && object instanceof Error)
        object.name = text();
    else if (!('length' in object) || typeof name === 'symbol' || isNaN(name))
        Reflect.defineProperty(object, name, {...descriptor, enumerable: below(12) > 0});
}

function value(depth) {
    if (below(6) < depth)
        return primitive();
    const object = pick(makers)(depth + 1);
    open.push(object);
    const isPlain = Object.getPrototypeOf(object) === Object.prototype;
    for (let i = isPlain ? below(6) : below(4) ? 0 : below(3); i > 0; i--)
        addProperty(object, depth + 1);
    open.pop();
    const isCommon = Array.isArray(object) || object instanceof Date;
    return isCommon && object.constructor !== List && below(20) === 0
        ? Object.setPrototypeOf(object, null) : object;
}

for (let i = 0; i < COUNT; i++) {
    const made = value(0);
    console.log(i, made);
    if (i % 5 === 0)
        console.dir(made, {depth: pick([0, 4, null]), breakLength: pick([40, 80, Infinity]),
                           compact: pick([false, 1, 3]), maxArrayLength: pick([0, 8, 100]),
                           maxStringLength: pick([5, null]), sorted: below(2) > 0});
    if (i % 5 === 1)
        console.log(several(4, () => pick(['%s', '%d', '%i', '%f', '%O', '%c', '%%', '%x', ' '])).join(''),
                    ...several(4, primitive));
    if (i % 5 === 2)
        console.log('%o %s', [new Point, new Uint8Array(2), {list: several(9, number)}], {made});
}
