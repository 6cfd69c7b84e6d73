// URLSearchParams, and the percent-encoding that it shares with URL (the WHATWG's URL Standard).
(function (Object, Symbol, Uint8Array, encodeUtf8, decodeBytes, newCarry, codedTypeError) {
    'use strict';

    const escapeByte = byte => `%${byte < 16 ? '0' : ''}${byte.toString(16).toUpperCase()}`;
    const decodeUtf8 = bytes => decodeBytes(bytes, 0, newCarry());
    const wellFormed = value => `${value}`.toWellFormed();

    // `unsafe` is a global pattern with the flag u.
    const percentEncode = (text, unsafe) =>
        text.replace(unsafe, found => [...encodeUtf8(found)].map(escapeByte).join(''));

    const percentDecode = text => text.replace(/(?:%[\da-f]{2})+/gi, escapes =>
        decodeUtf8(Uint8Array.from(escapes.slice(1).split('%'), digits => +`0x${digits}`)));

    const formEncode = text => percentEncode(text, /[^\w*. -]/gu).replaceAll(' ', '+');
    const formDecode = text => percentDecode(text.replaceAll('+', ' '));

    const parse = query => query.split('&').filter(part => part).map(part => {
        const at = `${part}=`.indexOf('=');
        return [formDecode(part.slice(0, at)), formDecode(part.slice(at + 1))];
    });

    function toPair(items) {
        const pair = typeof items === 'object' && items?.[Symbol.iterator] ? [...items] : [];
        if (pair.length !== 2)
            throw codedTypeError('ERR_INVALID_TUPLE',
                                 'Each query pair must be an iterable [name, value] tuple');
        return pair.map(wellFormed);
    }

    function matcher(name, value) {
        [name, value] = [wellFormed(name), value === undefined ? value : wellFormed(value)];
        return pair => pair[0] === name && (value === undefined || pair[1] === value);
    }

    const custom = Symbol.for('nodejs.util.inspect.custom');
    const iteratorPrototype = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
    let linkSearchParams;

    class PairIterator {
        #pairs;
        #pick;
        #index = 0;

        constructor(pairs, pick) {
            this.#pairs = pairs;
            this.#pick = pick;
        }

        next() {
            const pair = this.#pairs()[this.#index];
            this.#index += pair ? 1 : 0;
            return {value: pair && this.#pick(pair), done: !pair};
        }

        get [Symbol.toStringTag]() { return 'URLSearchParams Iterator'; }
        [custom](depth, options, inspect) {
            const items = this.#pairs().slice(this.#index).map(pair => inspect(this.#pick(pair)));
            return `URLSearchParams Iterator { ${items.join(', ')} }`;
        }
    }
    Object.setPrototypeOf(PairIterator.prototype, iteratorPrototype);

    class URLSearchParams {
        #pairs;
        #onChange;

        constructor(init = '') {
            if (init === null || (typeof init !== 'object' && typeof init !== 'function'))
                this.#pairs = parse(wellFormed(init ?? '').replace(/^\?/, ''));
            else
                this.#pairs = [...init[Symbol.iterator] ? init : Object.entries(init)].map(toPair);
        }

        // A URL gives its query, and hears of each change.
        static {
            linkSearchParams = (params, query, onChange) => {
                params.#pairs = parse(query);
                params.#onChange = onChange;
            };
        }

        #change(pairs) {
            this.#pairs = pairs;
            this.#onChange?.(this.toString());
        }

        get size() { return this.#pairs.length; }
        get(name) { return this.#pairs.find(matcher(name))?.[1] ?? null; }
        getAll(name) { return this.#pairs.filter(matcher(name)).map(pair => pair[1]); }
        has(name, value = undefined) { return this.#pairs.some(matcher(name, value)); }

        append(name, value) {
            this.#pairs.push(toPair([name, value]));
            this.#change(this.#pairs);
        }

        delete(name, value = undefined) {
            const matches = matcher(name, value);
            this.#change(this.#pairs.filter(pair => !matches(pair)));
        }

        set(name, value) {
            const matches = matcher(name), first = this.#pairs.findIndex(matches);
            const others = this.#pairs.filter(pair => !matches(pair));
            others.splice(first < 0 ? others.length : first, 0, toPair([name, value]));
            this.#change(others);
        }

        sort() { this.#change(this.#pairs.sort(([a], [b]) => a < b ? -1 : +(a > b))); }
        keys() { return new PairIterator(() => this.#pairs, pair => pair[0]); }
        values() { return new PairIterator(() => this.#pairs, pair => pair[1]); }
        entries() { return new PairIterator(() => this.#pairs, pair => [...pair]); }
        [Symbol.iterator]() { return this.entries(); }

        forEach(callback, receiver = undefined) {
            for (let i = 0; i < this.#pairs.length; i++)
                callback.call(receiver, this.#pairs[i][1], this.#pairs[i][0], this);
        }

        toString() { return this.#pairs.map(pair => pair.map(formEncode).join('=')).join('&'); }

        get [Symbol.toStringTag]() { return 'URLSearchParams'; }
        [custom](depth, options, inspect) {
            const items = this.#pairs.map(pair => pair.map(text => inspect(text)).join(' => '));
            const line = items.join(', '), name = this.constructor.name;
            if (depth < 0 || !line)
                return depth < 0 ? '[Object]' : `${name} {}`;
            return line.length > (options.breakLength ?? 1 / 0)
                ? `${name} {\n  ${items.join(',\n  ')} }` : `${name} { ${line} }`;
        }
    }

    return {URLSearchParams, linkSearchParams, percentEncode, percentDecode};
})
