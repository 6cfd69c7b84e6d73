// Objects that are half built, or held only by a built-in, when the program allocates.
test('literals and constructors', function () {
    function Node(depth) {
        this.before = fresh('before');
        this.child = depth ? new Node(depth - 1) : null;
        this.after = depth + 0.5;
    }
    var made = {a: [fresh('aa'), [1.5 * churn(3), {b: new Node(2)}], /x/], get c() { return fresh('cc'); }, d: churn(fresh('dd'))};
    same([made.a[0], made.a[1][0], made.a[1][1].b.child.child.after, made.a[1][1].b.before, made.c, made.d],
         ['aa', 4.5, 0.5, 'before', 'cc', 'dd']);
});

test('a callee, a receiver and arguments that only the call holds', function () {
    var holder = {method: function (a, b) { return churn(this.name) + a + b; }, name: fresh('aa')};
    same(holder.method(fresh('bb'), (holder = holder.method = null, fresh('cc'))), 'aabbcc');
    function all() { return churn([].slice.call(arguments)).concat(String(this)); }
    same(all.bind(fresh('aa'), fresh('bb')).bind(null, 0.5 + churn(1))(fresh('cc')), ['bb', 1.5, 'cc', 'aa']);
    Object.defineProperty(String.prototype, 'twice', {get: function () { return churn(this) + this; }, configurable: true});
    same(fresh('ab').twice, 'abab');
    delete String.prototype.twice;
});

test('descriptors with getters', function () {
    function descriptor(text) {
        return {get enumerable() { return churn(true); }, get value() { return fresh(text); }, get writable() { return churn(true); }};
    }
    var object = Object.create({inherited: fresh('ii')}, {get a() { return descriptor('aa'); }, get b() { return descriptor('bb'); }});
    Object.defineProperty(object, {toString: function () { return fresh('key'); }}, descriptor('cc'));
    Object.defineProperties(object, {d: {
        get get() { var kept = fresh('dd'); return function () { return kept; }; },
        get set() { return function () {}; }
    }});
    same([object.inherited, object.a, object.b, object.key, object.d], ['ii', 'aa', 'bb', 'cc', 'dd']);
    same(Object.getOwnPropertyDescriptor(object, fresh('key')).value, 'cc');
});

test('accessors that reshape their object', function () {
    var object = {
        get lazy() { delete this.lazy; this.x = this.y = this.z = 0.5; return this.lazy = fresh('value'); },
        set sink(value) { for (var i = 0; i < 12; i++) this['p' + i] = value; }
    };
    same([object.lazy, object.lazy, object.sink = fresh('vv'), object.p11, object.z], ['value', 'value', 'vv', 'vv', 0.5]);
});

test('a reviver', function () {
    var value = JSON.parse(fresh('{"first": [1.5, "two", {"deep": "\\u4e16"}], "gone": 1, "last": "end"}'), function (key, found) {
        if (key === 'gone')
            return churn(undefined);
        if (key === '0')
            this.push(fresh('added'));
        return typeof found === 'object' ? churn(found) : key + '=' + found;
    });
    same(JSON.stringify(value), '{"first":["0=1.5","1=two",{"deep":"deep=\u4e16"},"added"],"last":"last=end"}');
});

test('toJSON and a replacer', function () {
    var source = {
        get first() { delete this.second; return {toJSON: function (key) { return [fresh(key), {inner: 0.5 + churn(1)}]; }}; },
        second: 2,
        get third() { return new String(fresh('boxed')); }
    };
    same(JSON.stringify(source, function (key, value) { return churn(typeof value === 'number' ? [String(value)] : value); }, fresh('..')),
         '{\n.."first": [\n...."first",\n....{\n......"inner": [\n........"1.5"\n......]\n....}\n..],\n.."third": "boxed"\n}');
});

test('old objects that are given young ones', function () {
    var object = {}, list = [], captured, mapped = (function (a) { return arguments; })(0);
    function keep(value) { captured = value; }
    for (var i = 0; i < 12; i++) {
        object.slot = {i: i};
        list[i % 3] = [i + 0.5];
        mapped[0] = fresh('m' + i);
        keep({i: i});
        youngGlobal = {i: i};
        list.reverse().reverse();
        churn();
        same([object.slot.i, list[i % 3][0], mapped[0], captured.i, youngGlobal.i], [i, i + 0.5, 'm' + i, i, i]);
    }
});
