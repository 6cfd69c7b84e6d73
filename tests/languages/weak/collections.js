test('a key in many maps, some of which die', () => {
    for (const key of [Object.freeze({}), Symbol('key'), new Proxy({}, {})]) {
        const set = new Set([key]), maps = [];
        for (let i = 0; i < 12; i++) {
            maps.push(new WeakMap([[key, i % 2 ? [i] : i]]));
            new WeakMap().set(key, {});
        }
        maps.forEach((map, i) => i % 3 || same([map.delete(key), map.delete(key)], [true, false]));
        maps[1].set(key, 1).set(key, fresh('one'));
        same(maps.map(map => map.get(key)),
             [undefined, 'one', 2, undefined, 4, [5], undefined, [7], 8, undefined, 10, [11]]);
        same(set.has(key), true);
    }
});

test('a chain in which each value is the next key', () => {
    const map = new WeakMap(), first = {};
    for (let i = 0, key = first; i < 10; i++)
        map.set(key, key = {i});
    let length = 0;
    for (let key = first; map.has(churn(key)); key = map.get(key))
        length++;
    same(length, 10);
});

test('a copy of a key is no key', () => {
    const key = {};
    for (let i = 0; i < 12; i++)
        key['p' + i] = i;
    const set = new WeakSet([key]);
    same([{...key}, Object.assign({}, key), Object.create(key), key].map(o => set.has(o)),
         [false, false, false, true]);
});

test('what cannot be held weakly', () => {
    const set = new WeakSet([Symbol.iterator]);
    same([set.has(Symbol.iterator), set.has({}), set.has(1), set.delete('a')], [true, false, false, false]);
    for (const key of [1, 'a', 1n, null]) {
        throws(TypeError, () => set.add(key));
        throws(TypeError, () => new WeakRef(key));
    }
    throws(TypeError, () => new WeakMap().set(Symbol.for('registered'), 1));
});

test('a WeakRef keeps its target until the job ends', () => {
    const ref = new WeakRef([fresh('kept')]);
    same(churn(ref).deref(), ['kept']);
});

test('unregistering', () => {
    const registry = new FinalizationRegistry(() => complain('a callback ran')), token = {};
    registry.register({}, 'first', token);
    registry.register(token, 'second', token);
    same([registry.unregister({}), registry.unregister(churn(token)), registry.unregister(token)],
         [false, true, false]);
    throws(TypeError, () => registry.register(token, token));
});
