test('the order of a definition', function () {
    const log = [], note = word => (log.push(fresh(word)), word);
    class A extends (note('heritage'), Object) {
        [note('field key')] = note('field');
        static [note('static key')] = note('static');
        static { note('block'); }
        [note('method key')]() {}
        constructor() { note('before'); super(); note('after'); }
    }
    new A();
    same(log, ['heritage', 'field key', 'static key', 'method key', 'static', 'block', 'before', 'field', 'after']);
});

test('fields do not see the constructor', function () {
    const size = 1;
    class A { size = size; read = () => this.size; constructor(size) { this.given = size; } }
    class B extends A { more = churn(size) + this.given; constructor(size) { if (size) super(size); else super(0); } }
    class C extends B { target = new.target; }
    class D extends C { last = 7; constructor() { super(5); (function () { eval(''); })(); } }
    const d = new D();
    same([d.read(), d.given, d.more, d.target, d.last], [1, 5, 6, undefined, 7]);
});

test('private names', function () {
    const make = () => class {
        #field = fresh('field');
        static #count = 0;
        #method() { return this.#field; }
        get #pair() { return this.#method(); }
        set #pair(value) { this.#field = churn(value); }
        static read(object) { this.#count++; object.#pair += this.#count; return object?.#pair; }
        static has(object) { return #method in object; }
        static spoil(object) { object.#method = 1; }
    };
    const A = make(), B = make();
    same([A.read(new A()), A.has(new A()), A.has(new B())], ['field1', true, false]);
    throws(TypeError, () => A.read(new B()));
    throws(TypeError, () => A.spoil(new A()));
    throws(TypeError, () => class extends A {}.read(new A()));
});

test('super', function () {
    class A { get who() { return this.name; } static make() { return new this(); } }
    class B extends A {
        name = 'b';
        get who() { return (() => super.who + '!')(); }
        static make() { return super.make().who; }
        store() { super.kept = 1; super['kept'] ??= 2; return this.kept; }
    }
    same([B.make(), new B().store()], ['b!', 2]);
});

test('what a derived constructor gives', function () {
    const build = body => new (eval(`(class extends Object { constructor() { ${body} } })`))();
    same(build('return [1]'), [1]);
    same(build('super(); try { return; } finally { this.a = 1; }').a, 1);
    same(build('const call = () => super(); call(); this.a = 2').a, 2);
    throws(ReferenceError, () => build(''));
    throws(ReferenceError, () => build('this.a; super()'));
    throws(ReferenceError, () => build('super(); super()'));
    throws(ReferenceError, () => build('super(); (() => super())()'));
    throws(TypeError, () => build('super(); try { return 1; } catch { return {}; }'));
    throws(TypeError, () => class {}());
});

test('names and source text', function () {
    const key = Symbol('key'), object = {[key]: class { static seen = this.name; }, async *m() {}};
    class A { static get  x() {} static #p = () => {}; static p = A.#p; }
    same([object[key].seen, A.p.name, Object.getOwnPropertyDescriptor(A, 'x').get.name], ['[key]', '#p', 'get x']);
    same([`${object.m}`, `${Object.getOwnPropertyDescriptor(A, 'x').get}`, `${async a => a}`, `${class { }}`],
         ['async *m() {}', 'get  x() {}', 'async a => a', 'class { }']);
});

test('a heritage and a computed key are strict in a sloppy function', function () {
    var frozen = Object.freeze({a: 1}), key = 'a';
    throws(ReferenceError, function () { (class extends (undeclared = Object) {}); });
    throws(TypeError, function () { (class { [frozen.a = 2]() {} }); });
    throws(TypeError, function () { (class { [frozen[key] = 2]() {} }); });
    throws(TypeError, function () { (class { [delete frozen.a]() {} }); });
    throws(TypeError, function self() { (class { [self = 1]() {} }); });
    throws(SyntaxError, function () { (class { [eval('with ({});')]() {} }); });
    frozen.a = class { [key]() {} };
    same(frozen.a, 1);
});
