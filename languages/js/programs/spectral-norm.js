// Estimates the spectral norm of an n by n matrix, by the power method.
var n = n || 700;

function entry(i, j) {
    return 1 / ((i + j) * (i + j + 1) / 2 + i + 1);
}

function multiply(vector, product) {
    for (var i = 0; i < vector.length; i++) {
        for (var j = 0, sum = 0; j < vector.length; j++)
            sum += entry(i, j) * vector[j];
        product[i] = sum;
    }
}

function multiplyTransposed(vector, product) {
    for (var i = 0; i < vector.length; i++) {
        for (var j = 0, sum = 0; j < vector.length; j++)
            sum += entry(j, i) * vector[j];
        product[i] = sum;
    }
}

function dot(a, b) {
    for (var i = 0, sum = 0; i < a.length; i++)
        sum += a[i] * b[i];
    return sum;
}

var u = [], v = [], w = [];
for (var i = 0; i < n; i++) {
    u[i] = 1;
    v[i] = w[i] = 0;
}
for (var round = 0; round < 10; round++) {
    multiply(u, w);
    multiplyTransposed(w, v);
    multiply(v, w);
    multiplyTransposed(w, u);
}
print(Math.floor(1e9 * Math.sqrt(dot(u, v) / dot(v, v))));
