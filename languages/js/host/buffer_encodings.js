// The encodings of a Buffer. Each has a function from a string to bytes, and one back.
(function (Uint8Array, Uint16Array, String, parseInt, btoa, atob, encodeUtf8, decodeBytes,
           newCarry, codedTypeError) {
    'use strict';

    const UTF8 = 0, LATIN1 = 2, PIECE = 4096, carry = newCarry();

    function unitsOf(text, Units) {
        const units = new Units(text.length);
        for (let i = 0; i < text.length; i++)
            units[i] = text.charCodeAt(i);
        return units;
    }

    function textOf(units) {
        let text = '';
        for (let i = 0; i < units.length; i += PIECE)
            text += String.fromCharCode.apply(null, units.subarray(i, i + PIECE));
        return text;
    }

    const toLatin1 = text => unitsOf(text, Uint8Array);
    const fromLatin1 = bytes => decodeBytes(bytes, LATIN1, carry);

    // Either alphabet will do, and what is in neither is passed over.
    function toBase64Bytes(text) {
        const digits = text.split('=', 1)[0].replaceAll('-', '+').replaceAll('_', '/')
            .replace(/[^A-Za-z0-9+/]/g, '');
        return toLatin1(atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits));
    }

    function toHexBytes(text) {
        const bytes = new Uint8Array(/^[0-9a-f]*/i.exec(text)[0].length >> 1);
        return bytes.map((_, i) => parseInt(text.substr(2 * i, 2), 16));
    }

    function fromHexBytes(bytes) {
        let text = '';
        for (let i = 0; i < bytes.length; i++)
            text += '0123456789abcdef'[bytes[i] >> 4] + '0123456789abcdef'[bytes[i] & 15];
        return text;
    }

    const utf8 = {encode: encodeUtf8, decode: bytes => decodeBytes(bytes, UTF8, carry)};
    const latin1 = {encode: toLatin1, decode: fromLatin1};
    const ucs2 = {
        encode: text => new Uint8Array(unitsOf(text, Uint16Array).buffer),
        decode: bytes => textOf(new Uint16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1)),
    };
    const encodings = {
        __proto__: null, utf8, 'utf-8': utf8, latin1, binary: latin1,
        ucs2, 'ucs-2': ucs2, utf16le: ucs2, 'utf-16le': ucs2,
        ascii: {encode: toLatin1, decode: bytes => fromLatin1(bytes.map(byte => byte & 127))},
        hex: {encode: toHexBytes, decode: fromHexBytes},
        base64: {encode: toBase64Bytes, decode: bytes => btoa(fromLatin1(bytes))},
        base64url: {
            encode: toBase64Bytes,
            decode: bytes => btoa(fromLatin1(bytes)).split('=', 1)[0].replaceAll('+', '-').replaceAll('/', '_'),
        },
    };

    // Gives undefined for an unknown name, unless it is needed.
    function bufferEncoding(name, isNeeded = true) {
        const encoding = name === undefined ? utf8 : encodings[`${name}`.toLowerCase()];
        if (!encoding && isNeeded)
            throw codedTypeError('ERR_UNKNOWN_ENCODING', `Unknown encoding: ${name}`);
        return encoding;
    }

    return {bufferEncoding};
})
