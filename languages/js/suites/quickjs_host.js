// As much of a host as the apps need, and QuickJS lacks.
globalThis.process = {env: {}};
globalThis.clearInterval = () => {}; // they set none
console.error = console.warn = () => {};
globalThis.crypto = {getRandomValues: numbers => numbers.fill(1)};
globalThis.queueMicrotask = job => void Promise.resolve().then(job);

globalThis.TextEncoder = class {
    encode(text) {
        const bytes = unescape(encodeURIComponent(text));
        return Uint8Array.from(bytes, byte => byte.charCodeAt(0));
    }
};
