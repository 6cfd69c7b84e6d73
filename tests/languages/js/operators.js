test('arithmetic', function () {
    var zero = 0, one = 1, big = 9007199254740992, max = 2147483647;
    same(0.1 + 0.2 * one, 0.30000000000000004);
    same(7 / (2 * one), 3.5);
    same(-7 % (2 * one), -1);
    same(-4 % (2 * one), -0);
    same(5.5 % (2 * one), 1.5);
    same(one % zero, NaN);
    same(one % Infinity, 1);
    same(-zero, -0);
    same(zero * -one, -0);
    same(zero / -one, -0);
    same(-zero + zero, 0);
    same(-one / zero, -Infinity);
    same(max + one, 2147483648);
    same((-max - one) / -one, 2147483648);
    same((-max - one) % -one, -0);
    same(max * max, 4611686014132420600);
    same(big + one, big);
    same(big + one + one - big, 0);
    same(94906267 * one * 94906267, 9007199515875288);
    same(big * big * big, 7.307508186654515e+47);
});

test('bits', function () {
    var one = 1, minus = -1;
    same(one << 31, -2147483648);
    same(one << 32, 1);
    same(minus >>> 0, 4294967295);
    same(minus >>> 28, 15);
    same(-8 >> one, -4);
    same(~minus, 0);
    same(4294967297.9 * one | 0, 1);
    same(-1.9 * one | 0, -1);
    same(1e21 * one | 0, -559939584);
    same(NaN | Infinity, 0);
    same('12' & 10, 8);
    same(5 ^ null ^ true, 4);
});

test('increments and compound assignments', function () {
    var text = '5', object = {count: 2147483647}, list = [1, 2], at = 0, x = 1;
    same(text++, 5);
    same(text, 6);
    same(++object.count, 2147483648);
    list[at++] += 10;
    same([at, list], [1, [11, 2]]);
    x += x += 2;
    same(x, 4);
    same(x + (x = 10) + x, 24);
    same(x++ + x++, 21);
    list[at] = at = 0;
    same(list, [11, 0]);
    x <<= 2; x %= 7; x |= 8; x ^= 1; x >>>= 1; x /= 2; x -= 1; x *= 2;
    same(x, 5);
});

test('comparison', function () {
    same(null == undefined, true);
    same(null == 0, false);
    same(null >= 0, true);
    same('' == 0, true);
    same('0x10' == 16, true);
    same([2] == '2', true);
    same(true == '1', true);
    same(NaN != NaN, true);
    same(undefined <= 0 || undefined >= 0, false);
    same(!(NaN < 1), true);
    same('10' < '9', true);
    same('10' < 9, false);
    same('\uffff' > '\ud800\udc00', true);
    same(fresh('ab') === 'a' + fresh('b'), true);
    same(churn(1.5) + 1 === 2.5, true);
    same(churn(0.5) * 2 === 1, true);
    same(0 === -0, true);
});

test('conversion', function () {
    same(1 + 2 + '3', '33');
    same([] + {}, '[object Object]');
    same([1, [2, 3]] + '', '1,2,3');
    same(null + 1, 1);
    same(undefined + 1, NaN);
    same(+' \n\u00a0 12e-1\u2028', 1.2);
    same(+'', 0);
    same(+'-0', -0);
    same(+'-0x10', NaN);
    same(+'1 2', NaN);
    same(+'-Infinity', -Infinity);
    same(+'infinity', NaN);
    same([!!'', !!'0', !!NaN, !!new Boolean(false), !!-0], [false, true, false, true, false]);
    var both = {valueOf: function () { return 1; }, toString: function () { return 'two'; }};
    same([both + '', String(both), both * 2], ['1', 'two', 2]);
    throws(TypeError, function () { return Object.create(null) + 1; });
});

test('typeof, delete, in, instanceof and the rest', function () {
    same([typeof null, typeof nothing, typeof print, typeof /a/, typeof 1.5, typeof ''],
         ['object', 'undefined', 'function', 'object', 'number', 'string']);
    var object = {a: 1};
    same([delete object.a, delete object.a, 'a' in object, delete object], [true, true, false, false]);
    same('toString' in object && 0 in [1] && !(1 in [1]), true);
    same([] instanceof Object && !(1 instanceof Number), true);
    same([0 || 'b', 1 && 'c', null && nothing, (1, 2), void 3, 0 ? 1 : 2], ['b', 'c', null, 2, undefined, 2]);
    throws(TypeError, function () { return 'a' in 'abc'; });
    throws(TypeError, function () { return object instanceof object; });
    throws(ReferenceError, function () { return nothing; });
    throws(TypeError, function () { return object.a.b; });
    throws(TypeError, function () { object.a(); });
});
