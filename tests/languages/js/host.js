// What the host gives beyond the language, but for the console and the event loop.
function codeOf(action) {
    try {
        action();
    } catch (error) {
        return error.code;
    }
}

test('TextEncoder', () => {
    const encoder = new TextEncoder(), bytes = new Uint8Array(5);
    same([...encoder.encode(fresh('a\u00e9\u{1f600}\ud800'))],
         [97, 195, 169, 240, 159, 152, 128, 239, 191, 189]);
    same(Object.values(encoder.encodeInto('a\u20ac\u20ac', bytes.subarray(1))), [2, 4]);
    same([...bytes], [0, 97, 226, 130, 172]);
});

test('TextDecoder', () => {
    const decode = (bytes, ...how) => new TextDecoder(...how).decode(new Uint8Array(bytes));
    same(decode([239, 187, 191, 97, 226, 130, 98, 237, 160, 255, 240]), 'a\ufffdb\ufffd\ufffd\ufffd\ufffd');
    same(decode([239, 187, 191], 'utf8', {ignoreBOM: true}), '\ufeff');
    same(decode([255, 254, 61, 216, 0, 222, 97], 'utf-16le'), '\u{1f600}\ufffd');
    same(decode([233], 'latin1'), '\u00e9');
    same(codeOf(() => decode([195], 'utf-8', {fatal: true})), 'ERR_ENCODING_INVALID_ENCODED_DATA');
    const decoder = new TextDecoder();
    same([240, 159, 152, 128, 226].map(byte => decoder.decode(Uint8Array.of(byte), {stream: true})),
         ['', '', '', '\u{1f600}', '']);
    same(decoder.decode(), '\ufffd');
});

test('base 64', () => {
    same(['', 'a', 'ab', '\xff\0c'].map(text => btoa(text)), ['', 'YQ==', 'YWI=', '/wBj']);
    same(['Y Q==', 'YWI', '/wBj'].map(text => atob(text)), ['a', 'ab', '\xff\0c']);
    same(['Y', 'YQ=', '*'].map(text => codeOf(() => atob(text))), [5, 5, 5]);
    throws(DOMException, () => btoa('\u0100'));
});

test('structuredClone', () => {
    const bytes = Uint8Array.of(1, 2, 3, 4), key = {get fresh() { return churn(fresh('got')); }};
    const value = {list: [1, , key], map: new Map([[key, new Set([key, 2n])]]), date: new Date(5),
                   pattern: /a/gi, bytes, view: new DataView(bytes.buffer, 1), boxed: Object('s'),
                   error: new RangeError('r', {cause: key})};
    value.self = value;
    const copy = structuredClone(value), copiedKey = copy.list[2];
    same([copy === value, copy.self === copy, copiedKey === key, 1 in copy.list], [false, true, false, false]);
    same([...copy.map.get(copiedKey)], [copiedKey, 2n]);
    same([copiedKey.fresh, +copy.date, `${copy.pattern}`, copy.boxed[0]], ['got', 5, '/a/gi', 's']);
    copy.bytes[1] = 9;
    same([copy.view.getUint8(0), bytes[1]], [9, 2]);
    same([`${copy.error}`, copy.error.cause], ['RangeError: r', copiedKey]);
    same([() => {}, Symbol(), new WeakMap()].map(bad => codeOf(() => structuredClone([bad]))), [25, 25, 25]);
});

test('events and signals', () => {
    const target = new EventTarget(), controller = new AbortController(), log = [];
    const listener = event => log.push(event.detail);
    target.addEventListener('a', listener, {signal: controller.signal});
    target.addEventListener('a', listener);
    target.addEventListener('a', {handleEvent: event => event.preventDefault()}, {once: true});
    const send = detail => target.dispatchEvent(new CustomEvent('a', {detail, cancelable: true}));
    same([send(1), send(2)], [false, true]);
    const either = AbortSignal.any([controller.signal]);
    either.onabort = () => log.push(either.reason.name);
    controller.abort();
    send(3);
    same(log, [1, 2, 'AbortError']);
    throws(Error, () => controller.signal.throwIfAborted());
});

test('crypto', () => {
    same(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()), true);
    same(new Set(crypto.getRandomValues(new Uint32Array(8))).size > 4, true);
    same(codeOf(() => crypto.getRandomValues(new Float32Array(1))), 17);
});

test('URL', () => {
    const href = (...parts) => URL.canParse(...parts) && new URL(...parts).href;
    same(href('HTTP://a:b@B\u00fccher.example:80/x/../y z?q=\'#f`'),
         'http://a:b@xn--bcher-kva.example/y%20z?q=%27#f%60');
    same([href('../c?d', 'ws://0x7f.1/a/b/'), href('//[0:0::1]:8', 'https://h'), href('#x', 'mailto:a')],
         ['ws://127.0.0.1/a/c?d', 'https://[::1]:8/', 'mailto:a#x']);
    same([href('a'), href('http://a b/'), href('http://a:65536')], [false, false, false]);
    const url = new URL('https://h/p?b=1&a=%C3%A9+x');
    url.searchParams.append('c', '&');
    url.searchParams.sort();
    url.port = 8;
    same([url.href, url.searchParams.get('a')], ['https://h:8/p?a=%C3%A9+x&b=1&c=%26', '\u00e9 x']);
});
