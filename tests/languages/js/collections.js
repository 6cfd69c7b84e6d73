test('keys of every kind', () => {
    const keys = [0, 1.5, NaN, fresh('key'), '', 5n, 2n ** 70n, null, undefined, true, Symbol(), {},
                  Object.freeze([]), new Proxy({}, {}), () => {}];
    const map = new Map(keys.map((key, i) => [key, [i]]));
    keys.forEach((key, i) => same(map.get(churn(key)), [i]));
    same([-0, 3 / 2, 0 / 0, 'k' + fresh('ey'), 2n ** 35n * 2n ** 35n].map(key => map.get(key)[0]),
         [0, 1, 2, 3, 6]);
    same([map.has({}), map.has(5), map.has('0'), map.size], [false, false, false, keys.length]);
    same([...new Set([-0, 0])], [0]);
});

test('an object keeps its identity as it changes', () => {
    const key = {}, set = new Set([key]);
    for (let i = 0; i < 20; i++)
        key['p' + i] = i;
    for (let i = 0; i < 20; i++)
        delete key['p' + i];
    Object.freeze(Object.setPrototypeOf(key, null));
    same(set.has(key), true);
});

test('iteration while the table grows, shrinks and is cleared', () => {
    const set = new Set([0, 1, 2]), early = set.values(), seen = [];
    same(early.next().value, 0);
    for (const n of set) {
        seen.push(n);
        if (n === 1)
            for (let i = 3; i < 40; i++)
                set.add(i);
        for (let i = 0; n === 3 && i < 38; i++)
            set.delete(i);
        if (n === 38) {
            set.clear();
            set.add(50).add(51);
        }
        if (n === 51) {
            set.delete(51);
            set.add(52);
        }
    }
    same(seen, [0, 1, 2, 3, 38, 50, 51, 52]);
    same([...early], [50, 52]);
    set.add(53);
    same(early.next().done, true);
});

test('a cache that drops its oldest entry', () => {
    const cache = new Map();
    for (let i = 0; i < 30; i++) {
        const key = i % 3 ? fresh('k' + i) : 'hot';
        cache.delete(key);
        if (cache.set(key, i).size > 4)
            cache.delete(cache.keys().next().value);
    }
    same([...cache], [['k26', 26], ['hot', 27], ['k28', 28], ['k29', 29]]);
});

test('callbacks that allocate or throw', () => {
    let closed = 0;
    const entry = {get 0() { return churn(fresh('a')); }, get 1() { return churn([1]); }};
    const items = {[Symbol.iterator]: () => ({next: () => ({value: 1}), return: () => closed++})};
    throws(TypeError, () => new Map(items));
    same(closed, 1);
    class Doubling extends Map {
        set(key, value) { return super.set(key + key, churn(value)); }
    }
    const seen = [];
    new Doubling([entry, ['b', 2]]).forEach((value, key, map) => seen.push(churn(key), value, map.size));
    same(seen, ['aa', [1], 2, 'bb', 2, 2]);
    throws(TypeError, () => Map.prototype.has.call(new Set(), 1));
});

test('new iterators cross runs of deleted entries, which come and go', () => {
    const set = new Set(['first']);
    let expected = ['first'];
    for (let i = 0; i < 60; i++) {
        set.add(i);
        expected.push(i);
        if (i % 4 === 3)
            for (const gone of expected.splice(i % 12 === 11 ? -3 : 1, 3))
                set.delete(gone);
        same([...set], expected);
    }
});
