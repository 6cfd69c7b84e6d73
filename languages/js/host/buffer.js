// Node's Buffer. Each has bytes of its own, where Node cuts small ones from a pool.
(function (Object, Array, Math, Symbol, ArrayBuffer, Uint8Array, bufferEncoding, addNumberMethods,
           encodeUtf8Into, refuseArgument, codedTypeError, codedRangeError) {
    'use strict';

    const SHOWN = 50;
    const clamp = (index, otherwise, most) =>
        index === undefined ? otherwise : Math.min(Math.max(Math.trunc(index) || 0, 0), most);

    // Old libraries call these with and without `new`, so they are plain functions.
    function Buffer(source, second, third) {
        return typeof source === 'number' ? alloc(source) : from(source, second, third);
    }

    class Bytes extends Uint8Array {}
    Object.setPrototypeOf(Buffer, Uint8Array).prototype = Bytes.prototype;
    Bytes.prototype.constructor = Buffer;

    function need(name, value) {
        if (!(value instanceof Uint8Array))
            refuseArgument(name, 'an instance of Buffer or Uint8Array', value);
        return value;
    }

    function span(bytes, start, end) {
        start = clamp(start, 0, bytes.length);
        return new Uint8Array(bytes.buffer, bytes.byteOffset + start,
                              Math.max(clamp(end, bytes.length, bytes.length) - start, 0));
    }

    // What fill and indexOf take.
    const bytesOf = (value, encoding) => typeof value === 'string' ? bufferEncoding(encoding).encode(value)
        : value instanceof Uint8Array ? value : Uint8Array.of(value);

    function alloc(size, value, encoding) {
        if (typeof size !== 'number')
            refuseArgument('size', 'of type number', size);
        if (!(size >= 0))
            throw codedRangeError('ERR_OUT_OF_RANGE', `The value of "size" is out of range. Received ${size}`);
        return value === undefined ? new Bytes(size) : new Bytes(size).fill(value, encoding);
    }

    function from(source, second, third) {
        if (typeof source === 'string')
            return new Bytes(bufferEncoding(typeof second === 'string' && second || undefined).encode(source).buffer);
        if (source instanceof ArrayBuffer)
            return new Bytes(source, second, third);
        if (typeof source === 'object' && source) {
            const inner = source.type === 'Buffer' && Array.isArray(source.data) ? source.data : source.valueOf?.() ?? source;
            if (inner !== source && (typeof inner === 'string' || typeof inner === 'object'))
                return from(inner, second, third);
            if (source.length !== undefined)
                return new Bytes(source);
        }
        throw codedTypeError('ERR_INVALID_ARG_TYPE', 'The first argument must be a string, an ArrayBuffer or an array');
    }

    function compare(a, b) {
        need('buf1', a), need('buf2', b);
        for (let i = 0; i < a.length && i < b.length; i++)
            if (a[i] !== b[i])
                return a[i] < b[i] ? -1 : 1;
        return Math.sign(a.length - b.length);
    }

    function search(bytes, value, start, encoding, step) {
        if (typeof start === 'string')
            encoding = start, start = undefined;
        const part = bytesOf(value, encoding), last = bytes.length - part.length;
        start = Math.trunc(start);
        start = start !== start ? step > 0 ? 0 : last : start < 0 ? start + bytes.length : start;
        if (!part.length)
            return clamp(start, 0, last);
        for (let at = step > 0 ? Math.max(start, 0) : Math.min(start, last); at >= 0 && at <= last; at += step)
            if (bytes[at] === part[0] && part.every((byte, i) => bytes[at + i] === byte))
                return at;
        return -1;
    }

    function swap(bytes, size) {
        if (bytes.length % size)
            throw codedRangeError('ERR_INVALID_BUFFER_SIZE', `Buffer size must be a multiple of ${8 * size}-bits`);
        for (let at = 0; at < bytes.length; at += size)
            span(bytes, at, at + size).reverse();
        return bytes;
    }

    Object.assign(Buffer, {
        from, alloc, compare,
        of: (...bytes) => new Bytes(bytes),
        allocUnsafe: function (size) { return alloc(size); },
        allocUnsafeSlow: function (size) { return alloc(size); },
        isBuffer: value => value instanceof Bytes,
        isEncoding: name => typeof name === 'string' && !!bufferEncoding(name, false),
        byteLength: (value, encoding) => value.byteLength ??
            (bufferEncoding(encoding, false) ?? bufferEncoding()).encode(value).length,
        concat(list, length = list.reduce((sum, part) => sum + part.length, 0)) {
            const whole = alloc(length);
            list.reduce((at, part, i) => at + whole.copy.call(need(`list[${i}]`, part), whole, at), 0);
            return whole;
        },
    });

    Object.assign(Bytes.prototype, {
        toJSON() { return {type: 'Buffer', data: [...this]}; },
        slice(start, end) { return this.subarray(start, end); },
        equals(other) { return compare(this, need('otherBuffer', other)) === 0; },
        indexOf(value, start, encoding) { return search(this, value, start, encoding, 1); },
        lastIndexOf(value, start, encoding) { return search(this, value, start, encoding, -1); },
        includes(value, start, encoding) { return search(this, value, start, encoding, 1) >= 0; },
        swap16() { return swap(this, 2); },
        swap32() { return swap(this, 4); },
        swap64() { return swap(this, 8); },

        toString(encoding, start, end) {
            const bytes = span(this, start, end);
            return bytes.length ? bufferEncoding(encoding).decode(bytes) : '';
        },

        compare(other, otherStart, otherEnd, start, end) {
            return compare(span(this, start, end), span(need('target', other), otherStart, otherEnd));
        },

        copy(target, at, start, end) {
            const room = span(need('target', target), at), copied = span(span(this, start, end), 0, room.length);
            room.set(copied);
            return copied.length;
        },

        // The encoding may stand in the place of either number. No character is written in part.
        write(text, ...rest) {
            if (typeof text !== 'string')
                refuseArgument('string', 'of type string', text);
            const encoding = bufferEncoding(rest.find(each => typeof each === 'string'));
            const [at = 0, length] = rest.map(each => typeof each === 'string' ? undefined : each);
            if (!(at >= 0 && at <= this.length))
                throw codedRangeError('ERR_OUT_OF_RANGE', `The value of "offset" is out of range. Received ${at}`);
            const room = span(span(this, at), 0, length);
            if (encoding === bufferEncoding())
                return encodeUtf8Into(text, room)[1];
            const bytes = span(encoding.encode(text), 0, encoding === bufferEncoding('ucs2') ? room.length & ~1 : room.length);
            room.set(bytes);
            return bytes.length;
        },

        fill(value, ...rest) {
            const pattern = bytesOf(value === '' ? 0 : value, rest.find(each => typeof each === 'string'));
            const room = span(this, ...rest.map(each => typeof each === 'string' ? undefined : each));
            if (!pattern.length)
                throw codedTypeError('ERR_INVALID_ARG_VALUE', `The argument 'value' is invalid`);
            if (pattern.length === 1)
                room.fill(pattern[0]);
            for (let i = 0; pattern.length > 1 && i < room.length; i++)
                room[i] = pattern[i % pattern.length];
            return this;
        },

        [Symbol.for('nodejs.util.inspect.custom')]() {
            const more = this.length - SHOWN, shown = this.toString('hex', 0, SHOWN).replace(/..(?!$)/g, '$& ');
            return `<Buffer ${shown}${more > 0 ? ` ... ${more} more byte${more > 1 ? 's' : ''}` : ''}>`;
        },
    });
    Bytes.prototype.toLocaleString = Bytes.prototype.toString;
    addNumberMethods(Bytes.prototype);

    return {Buffer};
})
