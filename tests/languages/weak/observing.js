// Allocates from job to job until a target has gone, and both its observers have seen that.
const calls = [], kept = {}, token = {};
const registry = new FinalizationRegistry(held => calls.push(held + ' ' + typeof refs.dropped.deref()));
const refs = {kept: new WeakRef(kept)};

(function () {
    const dropped = {}, unregistered = {};
    refs.dropped = new WeakRef(dropped);
    registry.register(dropped, 'dropped');
    registry.register(unregistered, 'unregistered', token);
    registry.register(kept, 'kept');
    registry.unregister(token);
})();

(function wait(turns) {
    for (let i = 0; i < 100; i++)
        new Array(400).fill(0);
    if (calls.length === 0 && turns < 1000)
        setTimeout(wait, 1, turns + 1);
    else
        console.log(calls.join(), refs.kept.deref() === kept);
})(0);
