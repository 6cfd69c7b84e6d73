// Searches an index, which is a radix tree of maps, while its documents are being edited.
import {digest, markRequest, random, report, times, word, words} from './kit.mjs';
import MiniSearch from 'minisearch';

export const sizes = {default: {documents: 700, requests: 1000}, small: {documents: 60, requests: 40}};

const article = id => ({id, title: words(3), text: words(10 + random(20))});

export function main({documents, requests}) {
    const index = new MiniSearch({fields: ['title', 'text'], storeFields: ['title']});
    const articles = times(documents, article);
    index.addAll(articles);
    markRequest();
    for (let i = 0; i < requests; i++) {
        if (random(5)) {
            // Scores are rounded, since engines differ in the last bit of a logarithm.
            const found = index.search(random(4) ? words(2) : word().slice(0, 6), {prefix: term => term.length === 6, boost: {title: 2}});
            digest([found.length, found.slice(0, 5).map(hit => Math.round(100 * hit.score))]);
        } else {
            const id = random(documents);
            index.remove(articles[id]);
            index.add(articles[id] = article(id));
        }
        markRequest();
    }
    report(`${requests} requests, ${index.termCount} terms`);
    return index;
}
