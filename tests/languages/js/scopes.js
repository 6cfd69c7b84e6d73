test('a variable cannot be used before its declaration', function () {
    throws(ReferenceError, () => { a; let a; });
    throws(ReferenceError, () => { a = 1; let a; });
    throws(ReferenceError, () => { typeof a; const a = 1; });
    throws(ReferenceError, () => { let a = a; });
    throws(ReferenceError, () => { early(); let a; function early() { a = 1; } });
    throws(ReferenceError, () => { for (const a of [a]); });
    throws(ReferenceError, () => { switch (1) { case 0: let a = 0; case 1: a; } });
    throws(ReferenceError, () => { for (var i = 0; i < 2; i++) { if (i) a; let a = i; } });
    throws(ReferenceError, () => ((a = b, b) => {})());
    throws(ReferenceError, () => { class A extends A {} });
    throws(TypeError, () => { const a = 1; a++; });
    throws(TypeError, () => { const a = 1; eval('a = 2'); });
});

test('each turn of a loop has its own bindings', function () {
    const readers = [];
    for (let i = 0, first = () => i; i < 3; i++) readers.push(churn(() => i), first);
    for (const word of [fresh('a'), fresh('b')]) readers.push(() => word);
    for (let key in {c: 1, d: 2}) { let unset; readers.push(() => key + unset); unset = ''; }
    same(readers.map(read => read()), [0, 0, 1, 0, 2, 0, 'a', 'b', 'c', 'd']);
});

test('parameters have a scope of their own', function () {
    var outer = 'outer';
    function f(a, read = () => [a, outer]) { var a, outer = 'inner', before = a; a = 2; return [before, a, read()]; }
    same(f(1), [1, 2, [1, 'outer']]);
    same(((a, b = eval('var c = 3'), ...rest) => [c, rest])(1, undefined, 5, 6), [3, [5, 6]]);
    same([f.length, ((...a) => 0).length, (({a}, [b], c = 1, d) => 0).length], [1, 0, 2]);
    same((function (a, b = 0) { a = 2; return arguments[0]; })(1), 1);
    throws(SyntaxError, () => (function (a = eval('var a')) {})());
});

test('a function in a sloppy block is also a var', function () {
    same(typeof inner, 'undefined');
    { same(inner(), 1); function inner() { return 1; } }
    same(inner(), 1);
    { let taken = 2; { function taken() {} } same(taken, 2); }
    same(typeof taken, 'undefined');
    if (true) function bare() { return 3; }
    same([bare(), eval('{ function made() { return 4; } } made()'), made()], [3, 4, 4]);
    same((function () { 'use strict'; { function local() {} } return typeof local; })(), 'undefined');
});

test('eval sees what its caller does', function () {
    class Base { name() { return 'base'; } }
    class Derived extends Base {
        #secret = fresh('secret');
        constructor() { (() => eval('super()'))(); this.seen = eval('[this.#secret, super.name(), new.target]'); }
    }
    same(new Derived().seen, ['secret', 'base', Derived]);
    throws(SyntaxError, () => { let a; { eval('var a'); } });
    throws(SyntaxError, () => new class { a = eval('arguments'); });
    throws(SyntaxError, () => eval('this.#missing'));
    same(eval('let hidden = 1; hidden') + typeof hidden, '1undefined');
});

test('completion values', function () {
    const cases = {'1; if (0) 2': undefined, '1; let a = 2': 1, '1; try { 2 } finally { 3 }': 2,
                   'do { 2; try { 3 } finally { break } } while (0)': undefined, '1; for (const a of [2]) a': 2,
                   '1; try { 2; throw 0 } catch {}': undefined, '1; switch (1) { case 1: 2; break }': 2};
    for (const text in cases) same(eval(text), cases[text]);
});

test('early errors', function () {
    for (const text of [
        'let a; var a', '{ var a } let a', 'let let', 'const a', 'let [a]', 'try {} catch ([a]) { var a }',
        'function f(a) { let a }', '(a, a) => 0', '(a = 1) => { "use strict" }', '({a = 1})', '([a]) = []',
        '[...a, b] = []', '({...{a}} = {})', '() => {} ()', 'a\n=> 1', '(a,)', 'a ?? b || c', '-1 ** 2',
        'a?.b = 1', 'new a?.b', 'a?.`b`', '`\\01`', '1__0', '01n', '"\\u{110000}"', 'v\\u0061r a',
        'function* g(a = yield) {}', 'async (await) => 0', 'async function f() { var await }',
        'for (let a = 1 of []);', 'for (async of []);', 'while (0) function f() {}', 'a: { continue a }',
        'class A { constructor() { super() } }', 'class A { #a; #a }', 'class A { static { return } }',
        'class A { #a; m() { delete this.#a } }', 'new.target', 'super.a', 'import.meta', 'export {}',
        '({__proto__: null, __proto__: null})'])
        throws(SyntaxError, text);
});

test('words that are reserved only in places', function () {
    same(eval('var let = 1, async = 2, of = 3, yield = 4, await = 5, static = 6; let + async + of + yield + await + static'), 21);
    same(eval('var \\u{1D4D0} = 1_000; \uD835\uDCD0 + 0b11 + 0o7 + 010 <!-- a comment'), 1018);
});
