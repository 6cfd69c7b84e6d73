const valuesOf = (...results) => results.map(result => result.done ? [result.value] : result.value);

test('operands survive a yield', function () {
    function* sum(a) { return [fresh('x') + (yield 1), a, a = yield churn(2), {b: yield 3}.b]; }
    const g = sum('a');
    same(valuesOf(g.next(), g.next('y'), g.next('z'), g.next('w')), [1, 2, 3, [['xy', 'a', 'z', 'w']]]);
});

test('return runs finally and closes iterators', function () {
    const log = [];
    function* inner() { try { yield; yield; } finally { log.push('inner'); } }
    function* outer() {
        try { for (const a of inner()) { const [b = yield 1] = inner(); } } finally { yield 2; log.push('outer'); }
    }
    const g = outer();
    same(valuesOf(g.next(), g.return(fresh('end')), g.next()), [1, 2, ['end']]);
    same(log, ['inner', 'inner', 'outer']);
});

test('yield* passes on all three ways to resume', function () {
    function* inner() { try { yield yield 1; } catch (error) { yield error; } finally { yield 4; } }
    function* outer(each) { return yield* each; }
    const g = outer(inner());
    same(valuesOf(g.next(), g.next(2), g.throw(3), g.return(5), g.next()), [1, 2, 3, 4, [5]]);

    let closed = 0;
    const result = {done: false}, h = outer({[Symbol.iterator]: () => ({next: () => result, return: () => ({n: closed++})})});
    same(h.next() === result, true);
    throws(TypeError, () => h.throw(1));
    same(closed, 1);
});

test('parameters are bound at the call', function () {
    throws(TypeError, () => (function* ({a}) {})());
});
