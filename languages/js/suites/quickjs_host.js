// As much of a host as the npm programs need, and QuickJS lacks.
console.log = (...values) => print(...values.map(value => typeof value === 'object' ? JSON.stringify(value) : value));

globalThis.process = {env: {}};
globalThis.AbortController = class {
    #listeners = [];
    signal = {aborted: false, reason: undefined, addEventListener: (type, listener) => this.#listeners.push(listener)};

    abort(reason) {
        Object.assign(this.signal, {aborted: true, reason});
        this.#listeners.splice(0).forEach(listener => listener());
    }
};
