test('arithmetic across the sizes of a fixnum and a word', () => {
    for (const bits of [59n, 60n, 61n, 63n, 64n, 65n, 200n]) {
        const n = 1n << bits;
        same([n - 1n + 1n, -n - 1n + 1n, n * n / n, n * 3n % n, n >> bits], [n, -n, n, 0n, 1n]);
        same([-n & n, ~n, -n >> bits + 1n, n << -bits, (n | 1n) ^ n], [n, -n - 1n, -1n, 1n, 1n]);
        same([2n ** bits, -n / -1n, !(n - n)], [n, n, true]);
    }
    same([-7n / 2n, -7n % 2n, 0n ** 0n, (-1n) ** (10n ** 30n + 1n)], [-3n, -1n, 1n, -1n]);
});

test('text', () => {
    const digits = '9876543210'.repeat(40);
    same(String(BigInt('-000' + digits)), '-' + digits);
    same([BigInt(' 0xFf '), BigInt('0b101'), BigInt('0o17'), BigInt('')], [255n, 5n, 15n, 0n]);
    same([(36n ** 13n - 1n).toString(36), (-123456n).toLocaleString()], ['z'.repeat(13), '-123,456']);
    for (const text of ['-', '0x', '-0x1', '1.0', '1e3', '1n', '1 2'])
        throws(SyntaxError, () => BigInt(text));
});

test('numbers', () => {
    const tie = (2n ** 53n + 1n) << 100n;
    same([Number(tie), Number(tie + 1n), Number(-tie - 1n)],
         [2 ** 153, 2 ** 153 + 2 ** 101, -(2 ** 153 + 2 ** 101)]);
    same([Number(2n ** 1024n - 2n ** 970n - 1n), Number(2n ** 1024n - 2n ** 970n)],
         [Number.MAX_VALUE, Infinity]);
    same([BigInt(2 ** 80), BigInt(-(2 ** 63))], [2n ** 80n, -(2n ** 63n)]);
    same([2n ** 53n + 1n > 2 ** 53, 1n < 1.5, 1n < NaN, 2n ** 2000n < Infinity, 2n ** 64n == 2 ** 64],
         [true, true, false, true, true]);
    throws(RangeError, () => BigInt(0.5));
    throws(TypeError, () => 1n + 1);
});

test('wrapping', () => {
    same([BigInt.asUintN(64, -1n), BigInt.asIntN(64, 2n ** 63n), BigInt.asIntN(0, -1n)],
         [2n ** 64n - 1n, -(2n ** 63n), 0n]);
    same([BigInt.asUintN(65, -1n), BigInt.asIntN(65, 2n ** 64n), BigInt.asIntN(2 ** 50, -5n)],
         [2n ** 65n - 1n, -(2n ** 64n), -5n]);
    same(BigInt.asIntN({valueOf: () => churn(8)}, {valueOf: () => churn(2n ** 70n + 255n)}), -1n);
});

test('limits', () => {
    const huge = 2n ** 40n;
    for (const action of [() => 1n << huge, () => 3n ** huge, () => 1n >> -huge, () => 1n % 0n,
                          () => 2n ** -1n, () => BigInt.asUintN(2 ** 40, -1n)])
        throws(RangeError, action);
    same([0n << huge, -5n >> huge, 1n ** huge], [0n, -1n, 1n]);
});
