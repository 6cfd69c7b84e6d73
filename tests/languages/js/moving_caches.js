// Caches, hidden classes and the table of names must follow objects that move, and forget those
// that die, even if a new one comes to lie at the same address.
function readX(object) {
    return object.x;
}

function writeX(object, value) {
    object.x = value;
}

test('one site and many shapes', function () {
    for (var i = 0; i < 24; i++) {
        var object = {};
        for (var k = 0; k < i % 4; k++)
            object['dies' + i + '_' + k] = 'wrong';
        writeX(object, i);
        same(readX(object), i);
        same(readX(churn(object)), i);
    }
});

test('prototypes that die', function () {
    for (var i = 0; i < 12; i++) {
        var heir = Object.create(Object.create(i % 2 ? {x: i} : {y: 'wrong', x: i}));
        same(readX(heir), i);
        same(readX(churn(heir)), i);
    }
});

test('a cache that a change makes stale', function () {
    var top = {x: 'top'}, middle = Object.create(top), heir = Object.create(middle);
    function expect(value) {
        same(readX(heir), value);
        same(readX(churn(heir)), value);
    }
    expect('top');
    top.x = 'changed';
    expect('changed');
    middle.x = 'middle';
    expect('middle');
    Object.defineProperty(middle, 'x', {get: function () { return fresh('getter'); }});
    expect('getter');
    delete middle.x;
    delete top.x;
    expect(undefined);
    Object.prototype.x = 'everywhere';
    expect('everywhere');
    delete Object.prototype.x;
    expect(undefined);
});

test('a cached store that a change forbids', function () {
    function Thing() {}
    function stored() {
        var thing = new Thing();
        writeX(thing, 1);
        return thing.hasOwnProperty('x');
    }
    same([stored(), stored()], [true, true]);
    Object.defineProperty(Thing.prototype, 'x', {set: churn, configurable: true});
    same(stored(), false);
    Object.defineProperty(Thing.prototype, 'x', {value: 0});
    same(stored(), false);
    Thing.prototype = {};
    same(stored(), true);
    var object = {x: 0}, closed = Object.preventExtensions(new Thing());
    writeX(object, 1);
    writeX(Object.freeze(object), 2);
    writeX(closed, 3);
    same([object.x, closed.x], [1, undefined]);
});

test('a cached global', function () {
    var global = (0, eval)('this');
    function read() { return fleeting; }
    global.fleeting = 1;
    same([read(), read()], [1, 1]);
    delete global.fleeting;
    global.another = 2;
    throws(ReferenceError, read);
    Object.defineProperty(global, 'fleeting', {get: function () { return 3; }});
    same(read(), 3);
});

test('names that die and come back', function () {
    var kept = {};
    for (var round = 0; round < 3; round++) {
        for (var i = 0; i < 10; i++) {
            var object = {};
            object['name' + i] = round;
            same(object[Object.keys(churn(object))[0]], round);
            if (i % 3 === round)
                kept['name' + i] = i;
        }
    }
    for (i = 0; i < 10; i++)
        same(kept['na' + fresh('me') + i], i);
});

test('an object used as a table', function () {
    var table = {}, i, sum = 0;
    for (i = 0; i < 150; i++)
        table['key' + i] = i;
    for (i = 0; i < 150; i += 2)
        delete table['key' + i];
    for (var key in table)
        sum += table[key];
    writeX(table, 'own');
    same([sum, table.key148, table.key149, readX(table)], [5625, undefined, 149, 'own']);
});

test('code that dies, and code that a closure keeps', function () {
    var kept = [];
    for (var i = 0; i < 12; i++) {
        var made = eval('(function (o) { return function () { return o.only' + i + ' + "text' + i + '" + ' + i + '.5; }; })');
        var object = {};
        object['only' + i] = '>';
        if (i % 4 === 0)
            kept.push(made(object));
        same(made(object)(), '>text' + i + (i + 0.5));
    }
    same(kept.map(function (closure) { return closure(); }), ['>text00.5', '>text44.5', '>text88.5']);
});
