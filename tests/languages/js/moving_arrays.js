// Each built-in here calls back into the program, which allocates, while it holds values that
// nothing else may be keeping alive.
function boxes(count) {
    for (var list = []; list.length < count;)
        list.push({value: list.length * 5 % count + 0.5});
    return list;
}

function values(list) {
    return list.map(function (box) { return churn(box).value; });
}

function textual(text) {
    return {toString: function () { return churn(fresh(text)); }};
}

function numeric(number) {
    return {valueOf: function () { return churn(number); }};
}

// Its elements exist only while the caller holds them.
function ephemeral() {
    return {get length() { return numeric(3); }, get 0() { return fresh('aa'); },
            get 1() { return fresh('bb'); }, get 2() { return fresh('cc'); }};
}

test('sort', function () {
    same(values(boxes(7).sort(function (a, b) { return numeric(a.value - b.value); })), [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5]);
    same(['cc', 'aa', 'bb'].map(textual).sort().join(textual('--')), 'aa--bb--cc');
});

test('a comparison that empties or grows the array', function () {
    [0, 40].forEach(function (length) {
        var list = boxes(6), strays = 0;
        list.sort(function (a, b) {
            list.length = length;
            list.push(churn(a));
            strays += typeof a.value !== 'number' || typeof b.value !== 'number';
            return a.value - b.value;
        });
        same(strays, 0);
    });
});

test('callbacks that drop the element', function () {
    var list = boxes(3);
    same(values(list.filter(function (box, index) { box = list[index] = null; return churn(true); })), [0.5, 2.5, 1.5]);
    list = boxes(3);
    same(list.reduce(function (sum, box) { list.pop(); return {value: sum.value + box.value}; }, {value: 0}).value, 3);
    list = boxes(3);
    same(list.map(function (box) { list.push(1, 2, 3, 4, 5, 6, 7, 8); return box.value; }), [0.5, 2.5, 1.5]);
    list = boxes(3);
    same(list.every(function () { list.length = 0; return churn(this.kept); }, {kept: true}), true);
});

test('getters as elements', function () {
    var methods = Array.prototype;
    same(methods.join.call(ephemeral(), textual('+-')), 'aa+-bb+-cc');
    same(methods.slice.call(ephemeral(), numeric(1), numeric(3)), ['bb', 'cc']);
    same(methods.indexOf.call(ephemeral(), fresh('cc'), numeric(1)), 2);
    same(methods.lastIndexOf.call(ephemeral(), fresh('aa')), 0);
    same(methods.reduceRight.call(ephemeral(), function (a, b) { return a + b; }), 'ccbbaa');
    same(Array.apply(null, ephemeral()), ['aa', 'bb', 'cc']);
});

test('accessors in an array that is rearranged', function () {
    function guarded() {
        var list = [fresh('aa'), null, fresh('cc')], held = 'bb';
        return Object.defineProperty(list, 1, {
            get: function () { return fresh(held); },
            set: function (value) { held = churn(value); }
        });
    }
    var list = guarded();
    same([list.shift(), list], ['aa', ['bb', 'cc']]);
    same([list.pop(), list.length], ['cc', 1]);
    list = guarded();
    list.unshift(fresh('zz'));
    same(list.reverse(), ['cc', 'bb', 'aa', 'zz']);
    same(list.splice(numeric(1), numeric(2), fresh('yy')), ['bb', 'aa']);
    same(guarded().concat(list, fresh('xx')), ['aa', 'bb', 'cc', 'cc', 'yy', 'zz', 'xx']);
});

test('an index or a length that changes the array as it is read', function () {
    var list = boxes(4), shrink = {valueOf: function () { list.length = 1; return churn(0); }};
    same(list.slice(shrink).slice(1), [undefined, undefined, undefined]);
    list = boxes(4);
    same(list.indexOf(list[3], shrink), -1);
    list = boxes(4);
    list.length = numeric(2);
    list[textual('2')] = {value: 7};
    same(values(list), [0.5, 1.5, 7]);
    list = [{toString: function () { list.length = 0; return fresh('aa'); }}, 'bb'];
    same(list.join(), 'aa,');
});
