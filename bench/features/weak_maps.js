// A table of live keys, a chain through its values, and short-lived maps that share one key.
const table = new WeakMap(), keys = [], shared = {};
let last = {};
for (let i = 0; i < n; i++) {
    keys.push({});
    table.set(keys[i], [i]);
    const next = {};
    table.set(next, last);
    last = next;
    new WeakMap().set(shared, [i]);
}
console.log(keys.reduce((sum, key) => sum + table.get(key)[0], 0));
