test('loops and labels', function () {
    var seen = [];
    outer: for (var i = 0; i < 4; i++) {
        for (var j = 0; ; j++) {
            if (j > i) continue outer;
            if (i === 2) break outer;
            seen.push(10 * i + j);
        }
    }
    do { if (i++ < 4) continue; seen.push(i); } while (i < 5);
    block: { if (seen) break block; seen = null; }
    same(seen, [0, 10, 11, 5]);
});

test('switch', function () {
    function pick(value) {
        var path = '';
        switch (value) {
        case 1: path += 'a';
        default: path += 'd';
        case '2': path += 'b'; break;
        case 1.5: path += 'c';
        }
        return path;
    }
    same([1, 2, '2', 3 / 2, NaN].map(pick), ['adb', 'db', 'b', 'c', 'db']);
});

test('for-in', function () {
    function keys(object) {
        var found = [];
        for (found[found.length] in object);
        return found;
    }
    var child = Object.create({a: 1, b: 2, c: 3});
    child.a = child.z = 0;
    Object.defineProperty(child, 'b', {value: 0});
    same(keys(child), ['z', 'a', 'c']);
    same([keys([5, , 7]), keys('hi'), keys(null), keys(1)], [['0', '2'], ['0', '1'], [], []]);
    var shrinking = {a: 1, b: 2, c: 3}, seen = '';
    for (var key in shrinking) {
        seen += churn(key);
        delete shrinking.b;
    }
    same(seen, 'ac');
});

test('finally', function () {
    var log = [];
    function leave(how) {
        for (var i = 0; i < 2; i++) {
            try {
                try {
                    if (how === 'break') break;
                    if (how === 'continue') continue;
                    if (how === 'throw') throw fresh('thrown');
                    return fresh('returned');
                } finally {
                    log.push(churn(i));
                }
            } catch (error) {
                return error;
            } finally {
                log.push('outer');
            }
        }
    }
    same(['break', 'continue', 'throw', 'return'].map(leave), [undefined, undefined, 'thrown', 'returned']);
    same(log.join(), '0,outer,0,outer,1,outer,0,outer,0,outer');
    same((function () { try { throw 1; } finally { return 2; } })(), 2);
    same((function () { var x = 1; try { return x; } finally { x = 2; } })(), 1);
    same((function () { for (;;) try { return 1; } finally { break; } return 2; })(), 2);
    same((function () { try { return 1; } finally { try { throw 2; } catch (e) {} } })(), 1);
    same((function () { for (var k in {a: 1}) try { with ({}) return k; } finally { churn(); } })(), 'a');
});

test('the scope of a catch', function () {
    var error = 'outer', getters = [];
    for (var i = 0; i < 2; i++)
        try { throw i; } catch (error) { getters.push(function () { return error; }); }
    try { throw 1; } catch (error) { var error = 'inner'; }
    same([getters[0](), getters[1](), error], [0, 1, 'outer']);
});

test('with', function () {
    var a = 1, b = 2, scope = {a: 10, self: function () { return this; }}, later;
    with (scope) {
        a++;
        b++;
        same(self(), scope);
        later = function () { return a; };
    }
    same([a, b, later()], [1, 3, 11]);
    delete scope.a;
    same(later(), 1);
    try { with ({a: 5}) throw 0; } catch (error) { same(a, 1); }
    with ('abc') same(length, 3);
});

test('tokens and semicolons', function () {
    same((function () { return
        1; })(), undefined);
    var a = 1, b = 8, g = 2, \u0063afé = 3
    a
    ++b
    same([a, b, café, b /a/ g, 0x1F, 017, .5e1, 5..toFixed()], [1, 9, 3, 4.5, 31, 15, 5, '5']);
    same('\x41\u0042\103\q\0\
', 'ABCq' + String.fromCharCode(0));
    same({if: 1, 1.50: 2, get: 3, 'a b': 4}['1.5'], 2);
    same({class: 1}.class, 1);
    same(/[/]\/=/.test('//='), true);
    same([[, ].length, [1, , ].length, [1, ].length], [1, 2, 1]);
    var let = 1, of = 2, async = 3, yield = 4;
    same(let + of + async + yield, 10);
});

test('syntax errors', function () {
    ['var 1', 'a b', '"open', '/* open', '/(/', '/a/gg', 'break', 'x: x: ;', 'while (0) continue y',
     'return', 'throw\n1', 'try {}', '({a: 1', '1a', '"\\u12"', 'switch (0) { default: default: }'
    ].forEach(function (source) { throws(SyntaxError, source); });
});
