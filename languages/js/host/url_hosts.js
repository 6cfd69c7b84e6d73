// The host of a URL: a domain, or an address. Each function gives it in its canonical spelling, or
// undefined if it is not valid.
(function (Math, percentEncode, percentDecode) {
    'use strict';

    function parseNumber(part) {
        if (/^0x[\da-f]*$/i.test(part))
            return +`0x0${part.slice(2)}`;
        return /^0[0-7]*$/.test(part) ? +`0o${part}` : /^[1-9]\d*$/.test(part) ? +part : 0 / 0;
    }

    function parseIPv4(parts) {
        const numbers = parts.map(parseNumber), last = numbers.pop();
        if (numbers.length > 3 || !numbers.every(n => n < 256) || !(last < 256 ** (4 - numbers.length)))
            return undefined;
        const address = numbers.reduce((sum, n, i) => sum + n * 256 ** (3 - i), last);
        return [24, 16, 8, 0].map(shift => address >>> shift & 255).join('.');
    }

    function parseIPv6(text) {
        const dotted = /(?<=:)(?:(?:0|[1-9]\d*)\.){3}(?:0|[1-9]\d*)$/;
        text = text.replace(dotted, found => {
            const [a, b, c, d] = found.split('.').map(part => part < 256 ? +part : 0 / 0);
            return `${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`;
        });
        const halves = text.split('::').map(half => half ? half.split(':') : []);
        const missing = 8 - halves.flat().length;
        if (halves.length > 2 || (halves.length === 2 ? missing < 1 : missing !== 0))
            return undefined;
        const pieces = [...halves[0], ...'0'.repeat(missing), ...halves[1] ?? []];
        if (!pieces.every(piece => /^[\da-f]{1,4}$/i.test(piece)))
            return undefined;
        const full = `:${pieces.map(piece => (+`0x${piece}`).toString(16)).join(':')}:`;
        const zeros = full.match(/:(?:0:){2,}/g)?.reduce((a, b) => b.length > a.length ? b : a);
        const short = zeros ? full.replace(zeros, '::') : full;
        return `[${short.replace(/^:(?!:)|(?<!:):$/g, '')}]`;
    }

    // RFC 3492, 6.1.
    function adapt(delta, count, isFirst) {
        delta = Math.floor(delta / (isFirst ? 700 : 2));
        delta += Math.floor(delta / count);
        let k = 0;
        for (; delta > 455; k += 36)
            delta = Math.floor(delta / 35);
        return k + Math.floor(36 * delta / (delta + 38));
    }

    function punycodeNumber(number, bias) {
        const digit = value => ((value + 10) % 36 < 10 ? value - 26 : value + 10).toString(36);
        for (let k = 36, text = ''; ; k += 36) {
            const threshold = Math.min(Math.max(k - bias, 1), 26);
            if (number < threshold)
                return text + digit(number);
            text += digit(threshold + (number - threshold) % (36 - threshold));
            number = Math.floor((number - threshold) / (36 - threshold));
        }
    }

    function punycode(label) {
        const points = [...label].map(c => c.codePointAt(0)), basic = label.replace(/[^\0-\x7F]/g, '');
        let text = basic && `${basic}-`, done = basic.length, least = 128, delta = 0, bias = 72;
        for (; done < points.length; delta++, least++) {
            const next = points.reduce((low, c) => c >= least && c < low ? c : low, 1 / 0);
            delta += (next - least) * (done + 1);
            least = next;
            for (const c of points) {
                delta += c < least ? 1 : 0;
                if (c === least) {
                    text += punycodeNumber(delta, bias);
                    bias = adapt(delta, done + 1, done++ === basic.length);
                    delta = 0;
                }
            }
        }
        return basic === label ? label : `xn--${text}`;
    }

    function parseHost(text, isSpecial) {
        if (text[0] === '[')
            return text.endsWith(']') ? parseIPv6(text.slice(1, -1)) : undefined;
        if (!isSpecial)
            return /[\0 #/:<>?@[\\\]^|]/.test(text) ? undefined : percentEncode(text, /[^ -~]/gu);
        const domain = percentDecode(text).normalize('NFKC').toLowerCase().replaceAll('\u3002', '.');
        if (!domain || /[\0- #%/:<>?@[\\\]^|\x7F\uFFFD]/.test(domain))
            return undefined;
        const parts = domain.replace(/\.$/, '').split('.');
        return /^(\d+|0x[\da-f]*)$/.test(parts.at(-1))
            ? parseIPv4(parts) : domain.split('.').map(punycode).join('.');
    }

    return {parseHost};
})
