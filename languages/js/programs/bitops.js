// Counts the 1 bits of every byte, n times. It makes garbage only where a call does.
var n = n || 20000;

function bitsInByte(b) {
    var count = 0;
    for (var mask = 1; mask < 256; mask <<= 1)
        if (b & mask)
            count++;
    return count;
}

var sum = 0;
for (var pass = 0; pass < n; pass++)
    for (var b = 0; b < 256; b++)
        sum += bitsInByte(b);
print(sum);
