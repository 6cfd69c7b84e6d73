// Counts to `limit`, and writes each step in `log`.
function counter(log, limit) {
    let count = 0;
    return {[Symbol.iterator]() { return this; },
            next() { log.push('next'); return churn({done: count >= limit, value: fresh('' + count++)}); },
            return() { log.push('return'); return {}; }};
}

test('patterns', function () {
    const {a, b: [c, , d = churn(4), ...e], ['f' + 1]: f = a, ...others} = {a: 1, b: [2, 3, , 5, 6], g: 7, 0: 8};
    same([a, c, d, e, f, Object.keys(others)], [1, 2, 4, [5, 6], 1, ['0', 'g']]);
    let x = 1, y = 2, holder = {x: 3, holder: 4};
    [x, y] = [y, x];
    same([x, y], [2, 1]);
    ({holder, x} = holder);
    same([holder, x], [4, 3]);
    const {named = () => {}, kind = class {}} = {};
    same([named.name, kind.name], ['named', 'kind']);
    throws(TypeError, () => { const {} = null; });
    throws(TypeError, () => { const [a] = {}; });
});

test('a target is evaluated before its value is fetched', function () {
    const log = [], target = () => (log.push('target'), {});
    [target().a, target().b = log.push('default')] = counter(log, 1);
    same(log, ['target', 'next', 'target', 'next', 'default']);
});

test('an iterator that is left unfinished is closed once', function () {
    function steps(action) {
        const log = [];
        try { action(counter(log, 2)); } catch (error) { log.push(error); }
        return log.join();
    }
    same(steps(([a]) => {}), 'next,return');
    same(steps(([a, b, c]) => {}), 'next,next,next');
    same(steps(each => { [{set a(v) { throw churn('set'); }}.a] = each; }), 'next,return,set');
    same(steps(each => { for (const a of each) return; }), 'next,return');
    same(steps(each => { for (const a of each) continue; }), 'next,next,next');
    same(steps(each => { out: for (;;) for (const a of each) try { break out; } finally { churn(); } }), 'next,return');
    same(steps(each => {
        each.return = () => { throw 'closing'; };
        for (const a of each) try { break; } catch { throw 'caught inside'; }
    }), 'next,closing');
    same(steps(each => { each.return = () => { throw 'closing'; }; for (const a of each) throw 'body'; }), 'next,body');
});

test('spread and long literals', function () {
    same([0, , ...counter([], 2), , 3], [0, undefined, '0', '1', undefined, 3]);
    same(Math.max(1, ...[5, 2], 3), 5);
    same(new Array(...[1, 2], 3), [1, 2, 3]);
    let n = 0;
    same([n, n++, n, churn(3), 4, 5, 6, 7, churn(8), n], [0, 0, 1, 3, 4, 5, 6, 7, 8, 1]);
    const object = {a: n, b: n++, a: 2, ...{c: 3}, get d() { return super.d; }, __proto__: {d: 4}, [n]: () => {}};
    same([Object.keys(object), object.a, object.d, object[2].name], [['2', 'a', 'b', 'c', 'd'], 2, 4, '2']);
});

test('templates', function () {
    const tag = (strings, ...values) => [strings, strings.raw, values], site = () => tag`a${1}\n${2}\u`;
    same(site(), [['a', '\n', undefined], ['a', '\\n', '\\u'], [1, 2]]);
    same(site()[0] === site()[0], true);
    same(`${{toString: () => churn('a'), valueOf: () => 'b'}}-${`${1}${2}`}${''}`, 'a-12');
});

test('optional chains and the newer operators', function () {
    const object = {value: 1, method() { return this.value; }}, none = null;
    let count = 0;
    same([none?.a.b[count++](), object.missing?.(count++), (object?.method)(), delete none?.a, count],
         [undefined, undefined, 1, true, 0]);
    throws(TypeError, () => (none?.a).b);
    same([0 ?? 1, none ?? 2, 2 ** 3 ** 2, (-2) ** 2], [0, 2, 512, 4]);
    object.value ||= count++, object.value &&= 5, object.other ??= 6, object.other ??= count++;
    same([object.value, object.other, count], [5, 6, 0]);
});

test('a pattern reads the length and the characters of a string', function () {
    const lengthOf = ({length}) => length, {0: first, 'length': quoted, ['length']: computed} = 'ab';
    same([String.prototype, 'abc', [1], fresh('four'), lengthOf, 5].map(lengthOf), [0, 3, 1, 4, 1, undefined]);
    same([first, quoted, computed], ['a', 2, 2]);
});

test('a switch on integers', function () {
    function pick(value) {
        switch (value) { case -1: return 'a'; case 0: return 'b'; case 2: case 0: return 'c'; case 5: return 'd'; }
    }
    same([-1, 0, -0, 1, 2, 5, 6, '2', 2.5].map(pick), ['a', 'b', 'b', , 'c', 'd', , , ,].map(each => each));
});
