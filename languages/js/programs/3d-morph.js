// Makes n passes over a mesh of 200 by 200 points, giving each a new height.
var n = n || 500;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

function mixMicro(x) {
    mix(Math.floor(x * 1e6 + 0.5));
}

var SIDE = 200;

function morph(mesh, phase) {
    var frequency = Math.PI * 8 / SIDE, depth = -(50 * Math.sin(phase * Math.PI * 2));
    for (var i = 0; i < SIDE; i++)
        for (var j = 0; j < SIDE; j++)
            mesh[3 * (SIDE * i + j) + 1] = Math.sin((j - 1) * frequency) * -depth;
}

var mesh = [];
while (mesh.length < 3 * SIDE * SIDE)
    mesh.push(0);
for (var pass = 0; pass < n; pass++) {
    morph(mesh, 1 / n);
    mixMicro(mesh[100]);
}
for (var at = 1; at < mesh.length; at += 3)
    mixMicro(mesh[at]);
print(digest);
