// Makes three DNA sequences in lines of 60 letters: one repeated, and two drawn from tables.
var n = n || 7;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

function mixText(text) {
    for (var i = 0; i < text.length; i++)
        mix(text.charCodeAt(i));
}

var WIDTH = 60;
var ALU =
    'GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCACTTTGGGAGGCCGAGGCGGGCGGATCACCTGAGGTCAGGAGTTCGAGACCAGCCTGGCCA' +
    'ACATGGTGAAACCCCGTCTCTACTAAAAATACAAAAATTAGCCGGGCGTGGTGGCGCGCGCCTGTAATCCCAGCTACTCGGGAGGCTGAGGCAGGA' +
    'GAATCGCTTGAACCCGGGAGGCGGAGGTTGCAGTGAGCCGAGATCGCGCCACTGCACTCCAGCCTGGGCGACAGAGCGAGACTCCGTCTCAAAAA';

// The order of the letters matters, and is the one in which the thesis's VM gave them.
var CODES = {
    Y: 0.02, V: 0.02, N: 0.02, S: 0.02, K: 0.02, g: 0.12, a: 0.27, W: 0.02,
    t: 0.27, R: 0.02, c: 0.12, B: 0.02, M: 0.02, H: 0.02, D: 0.02
};
var HUMAN = {g: 0.1975473066391, a: 0.302954942668, t: 0.3015094502008, c: 0.1979883004921};
var seed = 42;

function repeat(length) {
    for (var at = 0; length > 0; length -= WIDTH) {
        var end = at + Math.min(WIDTH, length);
        if (end < ALU.length)
            mixText(ALU.substring(at, end));
        else
            mixText(ALU.substring(at) + ALU.substring(0, end - ALU.length));
        at = end % ALU.length;
    }
}

function pick(sums) {
    seed = (3877 * seed + 29573) % 139968;
    var chance = seed / 139968;
    for (var letter in sums)
        if (sums[letter] > chance)
            break;
    return letter;
}

function draw(length, weights) {
    var sum = 0, line = new Array(WIDTH);
    for (var letter in weights)
        weights[letter] = sum += weights[letter];
    for (; length > 0; length -= WIDTH) {
        if (length < WIDTH)
            line = new Array(length);
        for (var i = 0; i < line.length; i++)
            line[i] = pick(weights);
        mixText(line.join(''));
    }
}

repeat(200000 * n);
draw(3000 * n, CODES);
draw(5000 * n, HUMAN);
print(digest);
