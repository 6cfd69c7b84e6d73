// Object keys, a cache that drops its oldest entry but one, and a queue.
const byObject = new Map(), cache = new Map([['pinned', 0]]);
for (let i = 0; i < n; i++) byObject.set({}, i);
for (let i = 0; i < 2 * n; i++) {
    cache.set('key' + i, i);
    const [, oldest] = cache.keys();
    if (cache.size > n) cache.delete(oldest);
}
while (byObject.size) byObject.delete(byObject.keys().next().value);
console.log(cache.size);
