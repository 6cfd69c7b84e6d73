// A shop's orders, in a database that is far larger than the processor's caches. Documents arrive as
// JSON, and each new batch takes the place of old ones.
import {digest, markRequest, pick, random, report, times, word, words} from './kit.mjs';
import Loki from 'lokijs';

export const sizes = {default: {orders: 29500, requests: 2000}, small: {orders: 200, requests: 20}};

const BATCH = 50;

const bodies = times(50, () => JSON.stringify({
    customer: {name: words(2), address: {street: words(2), city: word()}},
    lines: times(1 + random(20), () => ({product: word(), count: 1 + random(5), cents: random(10000)})),
    note: words(random(600)),
}));

const order = number => Object.assign(JSON.parse(pick(bodies)), {number});
const total = ({lines}) => lines.reduce((sum, line) => sum + line.count * line.cents, 0);

export function main({orders, requests}) {
    const table = new Loki('shop', {env: 'NA'}).addCollection('orders', {unique: ['number'], disableMeta: true});
    table.insert(times(orders, order));
    markRequest();
    for (let i = 0; i < requests; i++) {
        const batch = times(1 + random(2 * BATCH), () => table.by('number', random(orders)));
        if (random(5))
            batch.forEach(({number, $loki}) => table.update(Object.assign(order(number), {$loki})));
        else
            digest(batch.map(total));
        markRequest();
    }
    digest(table.mapReduce(total, totals => totals.reduce((sum, each) => sum + each)));
    report(`${requests} transactions on ${table.count()} orders`);
    return table;
}
