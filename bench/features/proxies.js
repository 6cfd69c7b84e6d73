// State that is wrapped as it is read, as in a reactive library, and an object with many keys.
const wrappers = new WeakMap(), handler = {
    get: (target, key) => wrap(target[key]),
    set: (target, key, value) => Reflect.set(target, key, value),
    ownKeys: target => Reflect.ownKeys(target)
};
function wrap(value) {
    if (typeof value !== 'object') return value;
    if (!wrappers.has(value)) wrappers.set(value, new Proxy(value, handler));
    return wrappers.get(value);
}
const state = wrap({rows: [], byName: {}});
for (let i = 0; i < n; i++) state.rows.push(state.byName['row' + i] = {id: i});
console.log(Object.keys(state.byName).length, JSON.stringify(state.rows).length);
