// What the drivers share. Each imports this first, and exports `sizes` and `main(size)`. What main
// returns is still live at the end.

// As on a server. React and others leave out their checks for developers.
process.env.NODE_ENV = 'production';

// Before the first request and after each. Node has no such function.
export const markRequest = globalThis.markRequest ?? (() => {});

// A whole number from 0 to limit - 1, by Park and Miller's generator, which is exact in any engine.
let seed = 20240229;
export const random = limit => (seed = seed * 48271 % 2147483647) % limit;

// The same, but small numbers are the more popular.
export const skewed = limit => random(1 + random(1 + random(limit)));

export const pick = choices => choices[random(choices.length)];

export function times(count, make) {
    const made = [];
    for (let i = 0; i < count; i++)
        made.push(make(i));
    return made;
}

const syllables = 'ba co di fen gra hul ja ki lor mi nex o pra qui ros sta tu ven wi zo'.split(' ');
const vocabulary = times(2000, () => times(2 + random(3), () => pick(syllables)).join(''));

export const word = () => vocabulary[skewed(vocabulary.length)];
export const words = count => times(count, word).join(' ');

// A hash of all that a program has produced.
let hash = 0, length = 0;

export function digest(value) {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    let sum = hash;
    for (let i = 0, end = text.length; i < end; i++)
        sum = sum * 31 + text.charCodeAt(i) | 0;
    hash = sum;
    length += text.length;
}

export function report(summary) {
    console.log(`${summary}: ${length} characters, digest ${(hash >>> 0).toString(16)}`);
}
