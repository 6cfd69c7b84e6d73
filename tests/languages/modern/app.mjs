// A program that needs scripts/es5: a package from npm, classes, generators, maps and promises.
import {parse, stringify} from 'yaml';

class Inventory {
    #counts = new Map();

    add({kind, count = 1}) {
        this.#counts.set(kind, (this.#counts.get(kind) ?? 0) + count);
    }

    *[Symbol.iterator]() {
        yield* [...this.#counts].sort(([a], [b]) => a < b ? -1 : 1);
    }
}

class Shortage extends RangeError {
    static kinds = 3;

    get advice() {
        return `order more ${/no (?<kind>\w+)/.exec(this.message).groups.kind}`;
    }
}

class Famine extends Shortage {}

const later = (value, delay) => new Promise(resolve => setTimeout(resolve, delay, value));

async function main() {
    const kinds = ['pair', 'string', 'closure'];
    const orders = Array.from({length: 60}, (_, i) => ({kind: kinds[i % 3], count: i ** 2}));
    const inventory = new Inventory();
    for (const order of parse(await later(stringify(orders), 1)))
        inventory.add(order);
    for (const [kind, count] of inventory)
        console.log(`${kind.padEnd(8)}${count}`);
    const error = new Famine('no pairs');
    console.log(error instanceof Shortage, error instanceof Error, error.advice, String(Famine.kinds));
    console.log(await Promise.race([later('slow', 200), later('quick', 1)]));
}

main();
