// Each test drops many times what the heap holds, and none observes a collection.
const ROUNDS = 3000;
const big = () => new Array(400).fill(0);

test('the values of dead keys', () => {
    const map = new WeakMap(), kept = {};
    map.set(kept, ['kept']);
    for (let i = 0; i < ROUNDS; i++)
        map.set(i % 2 ? {} : Symbol(), big());
    same(map.get(kept), ['kept']);
});

test('values that refer to their keys, and to their maps', () => {
    const map = new WeakMap(), key = {};
    for (let i = 0; i < ROUNDS; i++) {
        const otherKey = {}, otherMap = new WeakMap();
        map.set(otherKey, [otherKey, big()]);
        otherMap.set(key, [otherMap, key, big()]);
        same(otherMap.get(key)[0], otherMap);
    }
});

test('the entries of dead maps', () => {
    const key = {}, kept = new WeakSet([key]);
    for (let i = 0; i < 50 * ROUNDS; i++)
        new WeakSet().add(key);
    same(kept.has(key), true);
});

test('values that were replaced or deleted', () => {
    const map = new WeakMap(), key = {};
    for (let i = 0; i < ROUNDS; i++)
        same(map.set(key, big()).set(key, big()).delete(key), true);
});

test('what an unregistered or dead registry held', () => {
    const registry = new FinalizationRegistry(() => {}), target = {};
    for (let i = 0; i < ROUNDS; i++) {
        registry.register(target, big(), target);
        same(registry.unregister(target), true);
        new FinalizationRegistry(() => {}).register(target, big());
    }
});

test('what a Map held, while an iterator of it lives', () => {
    const map = new Map([[0, 0]]), iterator = map.keys();
    iterator.next();
    for (let i = 1; i <= ROUNDS; i++)
        map.set(i, big()).delete(i - 1);
    same(iterator.next().value, ROUNDS);
});
