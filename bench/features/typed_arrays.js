// Sorting, converting, overlapping copies, and many small views of one buffer.
const numbers = new Float64Array(n).map((_, i) => Math.sin(i) * 1000).sort();
const whole = new Int32Array(numbers).reverse(), bytes = new Uint8Array(whole.buffer);
whole.set(whole.subarray(1));
whole.copyWithin(1, 0);
for (let i = 0; i < n; i += 4) bytes.set(bytes.subarray(0, 4), i);
console.log(whole.slice().sort().indexOf(0));
