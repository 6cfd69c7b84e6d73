// Encodes and decodes a text of n letters, and then one of twice that, a character at a time.
var n = n || 8192;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

function mixText(text) {
    for (var i = 0; i < text.length; i++)
        mix(text.charCodeAt(i));
}

var state = 1;

// The multiplier is 1103515245, taken in halves so that each product is exact.
function random() {
    state = ((16838 * state % 32768) * 65536 + 20077 * state + 12345) % 2147483648;
    return state / 2147483648;
}

var ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
var VALUES = [];
for (var code = 0; code < 128; code++)
    VALUES[code] = ALPHABET.indexOf(String.fromCharCode(code));

function encode(text) {
    var encoding = '';
    for (var i = 0; i < text.length; i += 3) {
        var count = Math.min(3, text.length - i), group = 0, k;
        for (k = 0; k < count; k++)
            group |= text.charCodeAt(i + k) << 16 - 8 * k;
        for (k = 0; k <= count; k++)
            encoding += ALPHABET.charAt(group >> 18 - 6 * k & 63);
        if (count < 3)
            encoding += count === 1 ? '==' : '=';
    }
    return encoding;
}

function decode(encoding) {
    var text = '', bits = 0, count = 0;
    for (var i = 0; i < encoding.length && encoding.charAt(i) !== '='; i++) {
        bits = bits << 6 | VALUES[encoding.charCodeAt(i)];
        count += 6;
        if (count >= 8) {
            count -= 8;
            text += String.fromCharCode(bits >> count);
            bits &= (1 << count) - 1;
        }
    }
    return text;
}

var text = '';
while (text.length < n)
    text += String.fromCharCode(25 * random() + 97);
for (var round = 0; round < 2; round++) {
    var encoding = encode(text);
    mixText(encoding);
    mixText(decode(encoding));
    text += text;
}
print(digest);
