function attributes(object, name) {
    var found = Object.getOwnPropertyDescriptor(object, name);
    return [found.writable, found.enumerable, found.configurable];
}

test('attributes', function () {
    var object = Object.defineProperty({plain: 1}, 'fixed', {value: 1.5});
    same([attributes(object, 'plain'), attributes(object, 'fixed')], [[true, true, true], [false, false, false]]);
    object.fixed = 2;
    same([object.fixed, delete object.fixed], [1.5, false]);
    Object.defineProperty(object, 'fixed', {value: churn(3) / 2});
    throws(TypeError, function () { Object.defineProperty(object, 'fixed', {value: 2}); });
    throws(TypeError, function () { Object.defineProperty(object, 'x', {value: 2, get: churn}); });
    same([Object.keys(object), Object.getOwnPropertyNames(object)], [['plain'], ['plain', 'fixed']]);
    same([object.propertyIsEnumerable('fixed'), object.hasOwnProperty('toString')], [false, false]);
    var heir = Object.create(object);
    heir.fixed = 3;
    same([heir.fixed, object.isPrototypeOf(heir), Object.getPrototypeOf(heir)], [1.5, true, object]);
    same([attributes([], 'length'), attributes(Math, 'PI'), attributes(Math, 'abs')],
         [[true, false, false], [false, false, false], [true, false, true]]);
});

test('accessors', function () {
    var base = {get twice() { return this.half * 2; }, set twice(value) { this.half = value / 2; }};
    var heir = Object.create(base, {half: {value: 1, writable: true}});
    heir.twice += 1;
    same([heir.half, base.half, heir.hasOwnProperty('twice')], [1.5, undefined, false]);
    Object.defineProperty(base, 'twice', {value: 7});
    same([heir.twice, attributes(base, 'twice')], [7, [false, true, true]]);
});

test('freezing', function () {
    var closed = Object.preventExtensions({a: 1}), sealed = Object.seal({a: 1}), frozen = Object.freeze([1]);
    closed.b = sealed.a = frozen[0] = frozen[1] = 2;
    same([closed.b, sealed.a, frozen, delete sealed.a, delete closed.a], [undefined, 2, [1], false, true]);
    same([Object.isExtensible(closed), Object.isFrozen(closed), Object.isSealed(sealed), Object.isFrozen(sealed)],
         [false, true, true, false]);
    throws(TypeError, function () { frozen.push(1); });
});

test('keys', function () {
    var object = {};
    object[1] = 'a';
    object[1.5] = object[-0] = object[4294967295] = object['01'] = object[null] = object[''] = 'b';
    same([object['1'], object['1.5'], object['0'], object['4294967295'], object.null], ['a', 'b', 'b', 'b', 'b']);
    same(Object.keys(object).length, 7);
    var ordered = {a: 1, b: 2, c: 3};
    delete ordered.a;
    ordered.a = 4;
    same(Object.keys(ordered), ['b', 'c', 'a']);
});

test('wrappers and classes', function () {
    same([null, undefined, [], churn, new Error(), true, 1, '', new Date(0), /a/, Math, JSON].map(function (value) {
        return Object.prototype.toString.call(value).slice(8, -1);
    }).join(), 'Null,Undefined,Array,Function,Error,Boolean,Number,String,Date,RegExp,Math,JSON');
    same([Object(1.5).valueOf(), new String('ab')[1], new Boolean(0).toString(), Boolean('a')], [1.5, 'b', 'false', true]);
    same(({toString: function () { return 'a'; }}).toLocaleString(), 'a');
    throws(TypeError, function () { Boolean.prototype.valueOf.call(1); });
});

test('errors', function () {
    [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].forEach(function (Type) {
        var error = Type(fresh('why'));
        same(error instanceof Type && error instanceof Error, true);
        same(String(error), Type.prototype.name + ': why');
    });
    same([String(new Error()), new Error().hasOwnProperty('message')], ['Error', false]);
    same(Error.prototype.toString.call({name: '', message: 'only'}), 'only');
});

test('setPrototypeOf', function () {
    function read(object) { return object.inherited; }
    var middle = Object.create({inherited: 1}), last = Object.create(middle), list = [0, , 2];
    same([read(last), read(last), Object.setPrototypeOf(middle, {inherited: 2}), read(last)], [1, 1, middle, 2]);
    same(read(Object.setPrototypeOf(last, null)), undefined);
    same([].slice.call(Object.setPrototypeOf(list, {1: 'hole'})), [0, 'hole', 2]);
    throws(TypeError, function () { Object.setPrototypeOf(middle, Object.create(middle)); });
    throws(TypeError, function () { Object.setPrototypeOf(Object.preventExtensions({}), null); });
});

test('a refusal names the object', function () {
    'use strict';
    function message(action) {
        try {
            action();
        } catch (error) {
            return error.message;
        }
    }
    class Point { get x() {} }
    var frozen = Object.freeze([1]);
    same(message(() => frozen[0] = 2), "Cannot assign to read only property '0' of object '[object Array]'");
    same(message(() => delete frozen[0]), "Cannot delete property '0' of [object Array]");
    same(message(() => new Point().x = 1), 'Cannot set property x of #<Point> which has only a getter');
    same(message(() => 'abc'.x = 1), "Cannot create property 'x' on string 'abc'");
});

test('a table shrinks when most of it is deleted', function () {
    function read(object) { return object.k99; }
    for (var object of [{}, function () {}]) {
        for (var i = 0; i < 100; i++)
            object['k' + i] = [i];
        same(read(object), [99]);
        for (i = 1; i < 99; i++)
            delete object['k' + i];
        object.last = [100];
        same(Object.values(object), [[0], [99], [100]]);
        same(read(object), [99]);
    }
    same(object.prototype.constructor, object);
});
