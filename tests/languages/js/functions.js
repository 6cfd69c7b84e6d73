var declared = 'global', topThis = this;

test('closures', function () {
    function counter(count) {
        return {up: function () { return function () { return ++count; }; }(), read: function () { return count; }};
    }
    var first = counter(0.5), second = counter(10);
    first.up();
    second.up();
    same([first.read(), second.read()], [1.5, 11]);
    same(hoisted(), undefined);
    function hoisted() { return late; }
    var late = 1;
    same((function self(n) { self = null; return n ? n * self(n - 1) : 1; })(5), 120);
    same((function (a, a) { return a; })(1, 2), 2);
    same((function (a) { var a; return a; })(1), 1);
    same((function (a) { function a() {} return typeof a; })(1), 'function');
});

test('arguments', function () {
    function aliased(a, b) {
        arguments[0] = 'x';
        b = 'y';
        return [a, arguments[1], arguments.length, arguments.callee];
    }
    same(aliased(1, 2, 3), ['x', 'y', 3, aliased]);
    same(aliased(1), ['x', undefined, 1, aliased]);
    same((function (a) { delete arguments[0]; arguments[0] = 2; return a; })(1), 1);
    same((function (a) { 'use strict'; a = 2; return arguments[0]; })(1), 1);
    var escaped = (function (a) { return [arguments, function () { return a; }]; })(fresh('old'));
    escaped[0][0] = churn(fresh('new'));
    same(escaped[1](), 'new');
    same(Object.prototype.toString.call(escaped[0]), '[object Arguments]');
});

test('this, new, call, apply and bind', function () {
    function self() { return this; }
    function strictSelf() { 'use strict'; return this; }
    function Pair(a, b) { this.sum = a + b; }
    same([self(), typeof self.call(1), strictSelf(), strictSelf.call(1)], [topThis, 'object', undefined, 1]);
    same(new (function () { return self; })(), self);
    same(new (function () { this.a = 1; return 2; })().a, 1);
    same(Math.max.apply(null, {length: 2, 0: 3, 1: 4}), 4);
    same(self.call.call(strictSelf, 'a'), 'a');
    var Bound = Pair.bind(null, fresh('a')), made = new Bound(fresh('b'));
    same([made.sum, made instanceof Pair, made instanceof Bound, Bound.length], ['ab', true, true, 1]);
    same(strictSelf.bind(1).bind(2)(), 1);
    same([Pair.length, Pair.prototype.constructor], [2, Pair]);
    throws(TypeError, function () { new Math.abs(); });
    throws(TypeError, function () { self.apply(null, 1); });
});

test('eval', function () {
    var declared = 'local';
    same([eval('declared'), (0, eval)('declared'), eval(7)], ['local', 'global', 7]);
    eval('var added = 1.5; function twice() { return 2 * added; }');
    same([twice(), delete added, typeof added], [3, true, 'undefined']);
    eval('"use strict"; var hidden = 1');
    same(typeof hidden, 'undefined');
    same([eval('1; var x = 2'), eval('for (var i = 0; i < 3; i++) i'), eval('try { 1 } finally { 2 }')], [1, 2, 1]);
    same((function (a) { return eval('eval("arguments[0] + a + this.b")'); }).call({b: 1}, 2), 5);
    same((function () { eval('var declared = "inner"'); return function () { return declared; }; })()(), 'inner');
});

test('Function', function () {
    var declared = 'local';
    same(new Function('a, b', 'c', 'return a + b + c + declared // end')(1, 2, 3), '6global');
    same(Function()(), undefined);
    throws(SyntaxError, function () { Function('}) + (function () {'); });
    throws(SyntaxError, function () { Function('a /*', '*/) {'); });
    same(eval('(' + function (a) { return a + 1; } + ')')(1), 2);
});

test('strict mode', function () {
    'use strict';
    throws(ReferenceError, function () { undeclared = 1; });
    throws(TypeError, function () { Object.freeze({a: 1}).a = 2; });
    throws(TypeError, function () { ({get a() {}}).a = 2; });
    throws(TypeError, function () { delete [].length; });
    throws(TypeError, function () { 'text'.a = 1; });
    throws(TypeError, function () { return arguments.callee; });
    ['with ({});', '010', '"\\01"', 'var eval', 'arguments++', 'delete x', 'var static', '(function (a, a) {})'
    ].forEach(function (source) { throws(SyntaxError, '"use strict"; ' + source); });
});

test('globals', function () {
    implied = 1;
    same([topThis.implied, delete topThis.implied, typeof implied, delete topThis.declared], [1, true, 'undefined', false]);
    undefined = NaN = 1;
    same([undefined, NaN], [void 0, 0 / 0]);
});

test("eval's variable hides a function's own name", function () {
    same((function f() { eval('var f = 1'); return f; })(), 1);
    same(typeof (function f() { eval('f = 1'); return f; })(), 'function');
});
