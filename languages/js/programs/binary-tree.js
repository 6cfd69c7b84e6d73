// Builds and checks many short-lived trees beside a long-lived one, in rounds up to depth n.
var n = n || 8;

function TreeNode(left, right, item) {
    this.left = left;
    this.right = right;
    this.item = item;
}

TreeNode.prototype.check = function () {
    return this.left === null ? this.item : this.item + this.left.check() - this.right.check();
};

function tree(item, depth) {
    if (depth === 0)
        return new TreeNode(null, null, item);
    return new TreeNode(tree(2 * item - 1, depth - 1), tree(2 * item, depth - 1), item);
}

var sum = 0;
for (var round = 4; round <= n; round++) {
    var deepest = Math.max(6, round);
    sum += tree(0, deepest + 1).check();
    var longLived = tree(0, deepest);
    for (var depth = 4; depth <= deepest; depth += 2)
        for (var i = 1, count = 1 << deepest - depth + 4; i <= count; i++)
            sum += tree(i, depth).check() + tree(-i, depth).check();
    sum += longLived.check();
}
print(sum);
