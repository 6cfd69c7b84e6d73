// As much of a host as the npm programs need, and QuickJS lacks.
console.log = (...values) => print(...values.map(value => typeof value === 'object' ? JSON.stringify(value) : value));
globalThis.process = {env: {}};
globalThis.queueMicrotask = job => void Promise.resolve().then(job);
globalThis.clearTimeout = () => {}; // they set none

globalThis.Buffer = class extends Uint8Array {
    static allocUnsafeSlow = function (size) { return new Buffer(size); };
};

class AbortSignal {
    aborted = false;
    listeners = [];

    addEventListener(type, listener) {
        this.listeners.push(listener);
    }

    removeEventListener(type, listener) {
        this.listeners = this.listeners.filter(each => each !== listener);
    }
}

globalThis.AbortController = class {
    signal = new AbortSignal();

    abort(reason) {
        Object.assign(this.signal, {aborted: true, reason}).listeners.forEach(listener => listener());
    }
};
