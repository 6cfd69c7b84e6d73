// Compresses a server's messages, as WebSockets do. Each connection has tables of its own, so the
// heap holds few objects, and large ones, which die in no particular order.
import {digest, markRequest, random, report, times, words} from './kit.mjs';
import {Deflate} from 'pako';

export const sizes = {default: {connections: 100, requests: 1000}, small: {connections: 4, requests: 20}};

const SYNC_FLUSH = 2;

function connect() {
    const stream = new Deflate({raw: true});
    stream.onData = bytes => digest(bytes.join());
    return stream;
}

export function main({connections, requests}) {
    const open = times(connections, connect);
    markRequest();
    for (let i = 0; i < requests; i++) {
        const client = random(connections);
        if (random(4))
            open[client] = connect();
        open[client].push(JSON.stringify({client, text: words(2 + random(10))}), SYNC_FLUSH);
        markRequest();
    }
    report(`${requests} messages`);
    return open;
}
