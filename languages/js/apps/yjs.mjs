// Authors edit one document, and exchange binary updates. Each replica is made of doubly linked
// lists that keep being split.
import {digest, pick, random, report, times, word, words} from './kit.mjs';
import * as Y from 'yjs';

export const sizes = {default: {paragraphs: 300, rounds: 60}, small: {paragraphs: 5, rounds: 3}};

const AUTHORS = 3, EDITS_IN_A_ROUND = 10;

function edit(replica) {
    const body = replica.getArray('body'), text = body.get(random(body.length)), at = random(text.length);
    if (random(4) || text.length < 20)
        text.insert(at, word() + ' ');
    else
        text.delete(at, Math.min(5, text.length - at));
}

export function main({paragraphs, rounds}) {
    const replicas = times(AUTHORS, i => Object.assign(new Y.Doc({guid: 'text'}), {clientID: i + 1}));
    const unsent = [];
    for (const replica of replicas)
        replica.on('update', (update, origin) => origin === 'remote' || unsent.push([replica, update]));
    const exchange = () => unsent.splice(0).forEach(([author, update]) => {
        replicas.forEach(replica => replica === author || Y.applyUpdate(replica, update, 'remote'));
    });
    replicas[0].getArray('body').push(times(paragraphs, () => new Y.Text(words(30))));
    exchange();
    for (let i = 0; i < rounds; i++) {
        times(EDITS_IN_A_ROUND, () => edit(pick(replicas)));
        exchange();
    }
    replicas.forEach(replica => digest(replica.getArray('body').toJSON()));
    report(`${rounds * EDITS_IN_A_ROUND} edits`);
    return replicas;
}
