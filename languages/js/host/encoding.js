// TextEncoder and TextDecoder. encoding.c works on the bytes.
(function (Symbol, encodeUtf8, encodeUtf8Into, decodeBytes, newCarry, codedTypeError,
           codedRangeError) {
    'use strict';

    const custom = Symbol.for('nodejs.util.inspect.custom');
    const FATAL = 4, STREAM = 8;

    // The labels of each encoding, starting with its name.
    const encodings = [
        ['utf-8', 'utf8', 'unicode-1-1-utf-8', 'unicode11utf8', 'unicode20utf8'],
        ['utf-16le', 'utf-16', 'ucs-2', 'unicode'],
        ['windows-1252', 'latin1', 'l1', 'iso-8859-1', 'iso8859-1', 'ascii', 'us-ascii', 'cp1252'],
    ];

    class TextEncoder {
        get encoding() { return 'utf-8'; }
        encode(text = '') { return encodeUtf8(text); }
        encodeInto(text, bytes) {
            const counts = encodeUtf8Into(text, bytes);
            return {read: counts[0], written: counts[1]};
        }
        get [Symbol.toStringTag]() { return 'TextEncoder'; }
        [custom]() { return {encoding: this.encoding}; }
    }

    class TextDecoder {
        #index;
        #fatal;
        #ignoreBOM;
        #carry = newCarry();
        #isAtStart = true;

        constructor(label = 'utf-8', options = undefined) {
            const wanted = `${label}`.trim().toLowerCase();
            this.#index = encodings.findIndex(labels => labels.includes(wanted));
            if (this.#index < 0)
                throw codedRangeError('ERR_ENCODING_NOT_SUPPORTED',
                                      `The "${label}" encoding is not supported`);
            this.#fatal = !!options?.fatal;
            this.#ignoreBOM = !!options?.ignoreBOM;
        }

        get encoding() { return encodings[this.#index][0]; }
        get fatal() { return this.#fatal; }
        get ignoreBOM() { return this.#ignoreBOM; }

        decode(bytes = undefined, options = undefined) {
            const streams = options?.stream, wasAtStart = this.#isAtStart;
            const mode = this.#index | (this.#fatal ? FATAL : 0) | (streams ? STREAM : 0);
            const text = decodeBytes(bytes, mode, this.#carry);
            this.#isAtStart = !streams || (wasAtStart && !text);
            if (text === undefined)
                throw codedTypeError('ERR_ENCODING_INVALID_ENCODED_DATA',
                                     `The encoded data was not valid for encoding ${this.encoding}`);
            return wasAtStart && !this.#ignoreBOM && text[0] === '\uFEFF' ? text.slice(1) : text;
        }

        get [Symbol.toStringTag]() { return 'TextDecoder'; }
        [custom](depth, options, inspect) {
            const {encoding, fatal, ignoreBOM} = this;
            return depth < 0 ? this : `TextDecoder ${inspect({encoding, fatal, ignoreBOM}, options)}`;
        }
    }

    return {TextEncoder, TextDecoder};
})
