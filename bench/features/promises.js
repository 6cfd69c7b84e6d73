// A long chain, a wide Promise.all, and many races against one promise that never settles.
let chain = Promise.resolve(0);
for (let i = 0; i < n; i++) chain = chain.then(count => count + 1);
const all = await Promise.all(Array.from({length: n}, async (_, i) => await i));
const never = new Promise(() => {});
for (let i = 0; i < n; i++) await Promise.race([never, i]);
console.log(await chain, all.length);
