// Object, Function, Reflect, Proxy, Symbol and Error. Each trap and getter allocates.
const show = JSON.stringify;

test('listing and copying', () => {
    const tag = Symbol('tag');
    const source = () => ({b: fresh('bb'), get a() { delete this.c; return churn(fresh('aa')); }, c: 1, 7: 1.5, [tag]: 2});
    same(Reflect.ownKeys(source()).map(String), ['7', 'b', 'a', 'c', 'Symbol(tag)']);
    same(Object.entries(source()), [['7', 1.5], ['b', 'bb'], ['a', 'aa']]);
    same(Object.values(source()), [1.5, 'bb', 'aa']);
    const copy = Object.assign({set b(value) { this.seen = churn(value); }}, null, source(), 'x');
    same([copy.seen, copy.a, copy.c, copy[tag], copy[0]], ['bb', 'aa', undefined, 2, 'x']);
    same(show(Object.assign({a: 1, b: 2}, {b: 3, 0: 4}, JSON.parse('{"__proto__":null}'))), '{"0":4,"a":1,"b":3}');
    same(show(Object.fromEntries([[{toString: () => churn(fresh('kk'))}, fresh('vv')]])), '{"kk":"vv"}');
    same(show(Object.getOwnPropertyDescriptors([])), '{"length":{"value":0,"writable":true,"enumerable":false,"configurable":false}}');
});

test('integrity', () => {
    const frozen = Object.freeze([1, 2]), sealed = Object.seal({a: 1});
    same([Object.isFrozen(frozen), Object.isFrozen(sealed), Object.isSealed(sealed)], [true, false, true]);
    same(Object.isFrozen(Object.preventExtensions({})), true);
    throws(TypeError, () => frozen.pop());
    throws(TypeError, () => frozen.sort((a, b) => b - a));
    throws(TypeError, () => Object.freeze(new Uint8Array(1)));
    same((function (a) { Object.freeze(arguments); a = 2; return arguments[0]; })(1), 1);
});

test('functions', () => {
    function sum(a, b, c) { return [this, a, b, c].join(); }
    const bound = sum.bind(fresh('tt'), fresh('aa'));
    same([bound.name, bound.length, bound(1, 2)], ['bound sum', 2, 'tt,aa,1,2']);
    same(Reflect.apply(sum, 't', {length: 2, get 0() { return churn(fresh('xx')); }}), 't,xx,,');
    const Generator = Object.getPrototypeOf(function* () {}).constructor;
    same([...Generator('a', 'yield a; yield a + 1')(1)], [1, 2]);
    throws(SyntaxError, () => Function('/*', '*/){'));
    same(Reflect.construct(Date, [0], class extends Array {}) instanceof Array, true);
});

test('traps', () => {
    const log = [];
    const handler = new Proxy({}, {get: (_, trap) => (...rest) => { log.push(trap); return churn(Reflect[trap](...rest)); }});
    const proxy = new Proxy({0: fresh('aa')}, handler);
    proxy[fresh('key')] = fresh('bb');
    same(log.splice(0), ['set', 'getOwnPropertyDescriptor', 'defineProperty']);
    same(show(proxy), '{"0":"aa","key":"bb"}');
    same([delete proxy[0], 0 in proxy, Object.isFrozen(Object.freeze(proxy))], [true, false, true]);
    same(new (new Proxy(class { constructor(x) { this.x = x; } }, handler))(fresh('xx')).x, 'xx');
});

test('invariants', () => {
    const lying = trap => new Proxy(Object.freeze({a: 1}), trap);
    throws(TypeError, () => lying({get: () => 2}).a);
    throws(TypeError, () => 'a' in lying({has: () => false}));
    throws(TypeError, () => Reflect.ownKeys(lying({ownKeys: () => []})));
    throws(TypeError, () => Reflect.ownKeys(lying({ownKeys: () => ['a', fresh('a')]})));
    throws(TypeError, () => Object.getPrototypeOf(lying({getPrototypeOf: () => null})));
    const {proxy, revoke} = Proxy.revocable({}, {get: () => (revoke(), churn(fresh('last')))});
    same(proxy.x, 'last');
    throws(TypeError, () => proxy.x);
});

test('symbols', () => {
    same(Symbol.for(fresh('12')) === Symbol.for(12), true);
    same([Symbol.keyFor(Symbol.for(12)), Symbol.keyFor(Symbol('a')), Symbol().description], ['12', undefined, undefined]);
    same(Object.prototype.toString.call({get [Symbol.toStringTag]() { return fresh('Mine'); }}), '[object Mine]');
});

test('errors', () => {
    const error = new AggregateError(new Set([1, 2]), {toString: () => fresh('both')}, {get cause() { return fresh('why'); }});
    same(Object.getOwnPropertyNames(error), ['stack', 'message', 'cause', 'errors']);
    same([String(error), error.cause, error.errors], ['AggregateError: both', 'why', [1, 2]]);
    same(error.stack.split('\n')[0], 'AggregateError: both');
});
