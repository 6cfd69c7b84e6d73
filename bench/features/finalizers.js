// Half of the targets die, over many turns of the event loop. The others are unregistered.
const registry = new FinalizationRegistry(() => {}), kept = [];
for (let i = 0; i < n; i++) {
    const target = {};
    registry.register(target, i, target);
    if (i % 2) kept.push(target);
    if (i % 100 === 0) await new Promise(resolve => setTimeout(resolve));
}
console.log(kept.filter(target => registry.unregister(target)).length);
