// Turns a wire-frame cube n times at each of four sizes, and traces the edges that can be seen.
var n = n || 51;
var digest = 0;

function mix(value) {
    digest = (31 * digest + value) >>> 0;
}

function mixFine(x) {
    mix(Math.floor(1024 * x));
}

var FACES = [[0, 1, 2, 3], [3, 2, 6, 7], [4, 5, 6, 7], [4, 5, 1, 0], [4, 0, 3, 7], [1, 5, 6, 2]];
var NORMALS = [[0, 0, 1], [1, 0, 0], [0, 0, -1], [-1, 0, 0], [0, -1, 0], [0, 1, 0]];
var SIGNS = [[-1, -1, 1], [-1, 1, 1], [1, 1, 1], [1, -1, 1],
             [-1, -1, -1], [-1, 1, -1], [1, 1, -1], [1, -1, -1], [0, 0, 0]];
var CENTRE = 8;
var IDENTITY = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
var pose, points, pixels;

function Point(x, y, z) {
    this.vector = [x, y, z, 1];
}

function multiply(a, b) {
    var product = [[], [], [], []];
    for (var r = 0; r < 4; r++)
        for (var c = 0; c < 4; c++)
            product[r][c] = a[r][0] * b[0][c] + a[r][1] * b[1][c] + a[r][2] * b[2][c] + a[r][3] * b[3][c];
    return product;
}

function transform(m, v) {
    var result = [];
    for (var r = 0; r < 4; r++)
        result[r] = m[r][0] * v[0] + m[r][1] * v[1] + m[r][2] * v[2] + m[r][3] * v[3];
    return result;
}

function turnNormal(normal) {
    var result = [];
    for (var r = 0; r < 3; r++)
        result[r] = pose[r][0] * normal[0] + pose[r][1] * normal[1] + pose[r][2] * normal[2];
    return result;
}

function shift(m, x, y, z) {
    return multiply([[1, 0, 0, x], [0, 1, 0, y], [0, 0, 1, z], [0, 0, 0, 1]], m);
}

// The third row is not a rotation's, but it is what the thesis ran.
function turnX(m) {
    var c = 0.99984769515639127, s = 0.017452406437283512;
    return multiply([[1, 0, 0, 0], [0, c, -s, 0], [0, 0, s, c], [0, 0, 0, 1]], m);
}

function turnY(m) {
    var c = 0.99862953475457383, s = 0.052335956242943835;
    return multiply([[c, 0, s, 0], [0, 1, 0, 0], [-s, 0, c, 0], [0, 0, 0, 1]], m);
}

function turnZ(m) {
    var c = 0.99619469809174555, s = 0.087155742747658166;
    return multiply([[c, -s, 0, 0], [s, c, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], m);
}

function trace(p, q) {
    var place = [p[0], p[1]];
    var span = [Math.abs(q[0] - p[0]), Math.abs(q[1] - p[1])];
    var direction = [q[0] >= p[0] ? 1 : -1, q[1] >= p[1] ? 1 : -1];
    var major = span[0] >= span[1] ? 0 : 1, minor = 1 - major;
    var error = span[major] / 2;
    for (var end = Math.round(pixels + span[major]); pixels < end; pixels++) {
        error += span[minor];
        if (error >= span[major]) {
            error -= span[major];
            place[minor] += direction[minor];
        }
        place[major] += direction[major];
    }
    mix(Math.floor(place[0]));
    mix(Math.floor(place[1]));
}

function draw() {
    var normals = NORMALS.map(turnNormal), traced = [];
    pixels = 0;
    FACES.forEach(function (corners, face) {
        for (var i = 0; i < 4 && normals[face][2] < 0; i++) {
            var from = corners[i], to = corners[(i + 1) % 4], edge = 1 << from | 1 << to;
            if (traced.indexOf(edge) < 0) {
                traced.push(edge);
                trace(points[from].vector, points[to].vector);
            }
        }
    });
    mix(pixels);
    points.forEach(function (point) {
        for (var axis = 0; axis < 3; axis++)
            mixFine(point.vector[axis]);
    });
}

function move(m) {
    pose = multiply(m, pose);
    for (var i = 0; i < points.length; i++)
        points[i].vector = transform(m, points[i].vector);
    draw();
}

// Each step calls the next, and its matrices stay alive until that returns.
function step(left) {
    if (left === 0)
        return;
    var c = points[CENTRE].vector, before = pose;
    var m1 = shift(IDENTITY, -c[0], -c[1], -c[2]);
    var m2 = turnX(m1), m3 = turnY(m2), m4 = turnZ(m3);
    var m5 = shift(m4, c[0], c[1], c[2]);
    move(m5);
    step(left - 1);
    [m1, m2, m3, m4, m5, before].forEach(function (m) {
        mixFine(m[0][3]);
    });
}

[20, 40, 80, 160].forEach(function (size) {
    pose = IDENTITY;
    points = SIGNS.map(function (signs) {
        return new Point(signs[0] * size, signs[1] * size, signs[2] * size);
    });
    for (var i = 0, dropped; i < 18 * size; i++)
        dropped = [0, 0, 0, 1];
    move(shift(IDENTITY, 150, 150, 20));
    step(n);
});
print(digest);
