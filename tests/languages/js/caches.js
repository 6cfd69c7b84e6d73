// What a site remembers must go stale with whatever it depended on.
const twice = (read, object) => (read(object), read(object));

test('a property that was missing', function () {
    const top = {}, object = Object.create(Object.create(top)), read = o => o.late;
    same(twice(read, object), undefined);
    top.late = 1;
    same(twice(read, object), 1);
    Object.defineProperty(top, 'late', {get: () => churn(2)});
    same(twice(read, object), 2);
    Object.setPrototypeOf(Object.getPrototypeOf(object), new Proxy({}, {get: () => 3}));
    same(twice(read, object), 3);
});

test('adding meets a setter or a read-only property', function () {
    class Base {}
    class Row extends Base {}
    const write = o => (o.x = 1, Object.keys(o).length), fresh = () => write(new Row());
    same(twice(fresh), 1);
    Object.defineProperty(Base.prototype, 'x', {set(value) {}, configurable: true});
    same(twice(fresh), 0);
    Object.defineProperty(Base.prototype, 'x', {value: 0});
    same(twice(fresh), 0);
    delete Base.prototype.x;
    same(twice(fresh), 1);
});

test('frozen objects share a class, and refuse', function () {
    const write = o => (o.x = 2, o[0] = 2, [o.x, o[0]]), make = () => Object.assign([1], {x: 1});
    same(twice(write, make()), [2, 2]);
    same(twice(write, Object.freeze(make())), [1, 1]);
    same(twice(write, Object.seal(make())), [2, 2]);
    const sealed = Object.seal(make());
    sealed.length = 0;
    same([sealed.length, delete sealed[0], Object.isFrozen(sealed)], [1, false, false]);
});

test('a function keeps its prototype when its name and length go', function () {
    function F() {}
    const prototype = F.prototype;
    delete F.name;
    delete F.length;
    for (let i = 0; i < 12; i++)
        F['p' + i] = i;
    same([new F() instanceof F, F.prototype === prototype, F.p11, F.name], [true, true, 11, '']);
});

test('one site and the private names of two classes', function () {
    const make = value => class { #x = value; static read(o) { return o.#x; } };
    const A = make(1), B = make(2);
    same([twice(A.read, new A()), twice(B.read, new B())], [1, 2]);
    throws(TypeError, () => A.read(new B()));
});

test('a queue', function () {
    const queue = [];
    for (let i = 0; i < 70; i++)
        queue.push(i);
    for (let i = 0; i < 66; i++)
        queue.shift();
    queue.unshift(-2, -1);
    queue[7] = 70;
    same([queue[-1], queue.join(), 6 in queue], [undefined, '-2,-1,66,67,68,69,,70', false]);
});

test('minus zero is zero to === and to switch', function () {
    const zero = churn(-0), pick = n => { switch (n) { case 0: return 'a'; case 1: case 2: case 3: case 4: return 'b'; } };
    same([zero === 0, zero !== 0, pick(zero), pick(0.5)], [true, false, 'a', undefined]);
});

test('changing how arrays iterate', function () {
    const iterators = Object.getPrototypeOf([].values()), next = iterators.next;
    same([...[1, 2]], [1, 2]);
    iterators.next = () => ({done: true});
    const [first] = [1, 2];
    iterators.next = next;
    same(first, undefined);
});
