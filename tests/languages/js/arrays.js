test('length and holes', function () {
    var list = [1, 2, 3];
    list[5] = 6;
    same([list.length, 4 in list], [6, false]);
    list.length = 2;
    list.length = 3;
    same([list, 2 in list], [[1, 2, undefined], false]);
    same([Array(3).length, Array(3, 4), Array('3'), Array.isArray({length: 0})], [3, [3, 4], ['3'], false]);
    throws(RangeError, function () { list.length = 1.5; });
    throws(RangeError, function () { Array(-1); });
    Object.defineProperty(list, 0, {configurable: false});
    list.length = 0;
    same(list, [1]);
    Array.prototype[1] = 'inherited';
    var seen = [0, , 2].join();
    Array.prototype.length = 0;
    same(seen, '0,inherited,2');
});

test('sparse arrays', function () {
    var list = [];
    list[4294967294] = 'last';
    list[4294967295] = 'no index';
    list[7] = 0.5;
    same([list.length, list[4294967294]], [4294967295, 'last']);
    list.length = 8;
    same([Object.keys(list), list.pop()], [['7', '4294967295'], 0.5]);
    for (var backwards = [], i = 40; i-- > 0;)
        backwards[i * 50] = i + 0.5;
    same(backwards.reduce(function (a, b) { return a + b; }), 800);
});

test('changing', function () {
    var list = [1, 2, 3];
    same([list.push(4, 5), list.pop(), list.shift(), list.unshift(8, 9)], [5, 5, 1, 5]);
    same(list.splice(1, 2, 'a', 'b', 'c'), [9, 2]);
    same(list.splice(-3, 2), ['c', 3]);
    same(list.reverse(), [4, 'b', 'a', 8]);
    same([[].pop(), [].shift()], [undefined, undefined]);
    for (var queue = [], i = 0; i < 60; i++) {
        queue.push(i + 0.5, fresh('x'));
        queue.shift();
    }
    same([queue.length, queue[0], queue[59]], [60, 30.5, 'x']);
});

test('reading', function () {
    var list = [1, 2, NaN, 2];
    same([list.slice(1, -1), list.slice(9), list.concat([5, [6]], 7).slice(4)], [[2, NaN], [], [5, [6], 7]]);
    same([list.indexOf(2), list.indexOf(2, -1), list.lastIndexOf(2, 2), list.indexOf(NaN)], [1, 3, 1, -1]);
    same([0.5, fresh('ab')].indexOf('a' + fresh('b')), 1);
    same([[1, null, undefined, [2, 3]].join('-'), String([]), ['a', 'b'].toLocaleString()], ['1---2,3', '', 'a,b']);
});

test('sorting', function () {
    var list = [10, undefined, 9, , 1, 'b', true];
    same([list.sort(), 5 in list, 6 in list], [[1, 10, 9, 'b', true, undefined, undefined], true, false]);
    for (var numbers = [], sorted = [], i = 0; i < 41; i++) {
        numbers.push(i * 17 % 41 + 0.5);
        sorted.push(i + 0.5);
    }
    same(numbers.sort(function (a, b) { return a - b; }), sorted);
});

test('iterating', function () {
    var list = [1, , 3], calls = [];
    function odd(value) { return value % 2; }
    list.forEach(function (value, index, whole) { calls.push(value, index, whole === list, this.a); }, {a: 'this'});
    same(calls, [1, 0, true, 'this', 3, 2, true, 'this']);
    same([list.every(odd), [2].some(odd), [1, 2, 3].filter(odd), 1 in list.map(odd)], [true, false, [1, 3], false]);
    same(['a', 'b', 'c'].reduceRight(function (a, b) { return a + b; }, '>'), '>cba');
    throws(TypeError, function () { [].reduce(odd); });
    throws(TypeError, function () { [].forEach(); });
});

test('objects that only look like arrays', function () {
    var like = {0: 'b', 1: 'a', length: '2'}, methods = Array.prototype;
    methods.push.call(like, 'c');
    methods.sort.call(like);
    same([methods.shift.call(like), methods.join.call(like), like.length, 2 in like], ['a', 'b,c', 2, false]);
    same(methods.map.call('ab', fresh), ['a', 'b']);
});

test('an array that is sparse, and then dense again', function () {
    for (var list = [], i = 300; i--;)
        list[i] = i;
    list.name = 'kept';
    same([list.length, list[0], list[299], list.pop(), list.shift(), list.name, Object.keys(list).length], [300, 0, 299, 299, 0, 'kept', 299]);
    list = [];
    list[1000] = list[998] = list[5] = 1;
    Object.defineProperty(list, 997, {value: 2, configurable: false});
    list.length = 996;
    same([list.length, list[997], 998 in list], [998, 2, false]);
});

test('an array within itself', function () {
    var list = [1], twice = [2];
    list.push([list, twice, twice]);
    same(list.join(';'), '1;,2,2');
});

test('the default order is that of strings', function () {
    same([10, 'b', 9, null, 1.5, [2]].sort().join(), '1.5,10,2,9,b,');
});
