/* workloads/gcbench.c for HotSpot. */
public final class GCBench extends Yardstick {
    static final int STRETCH_DEPTH = 18, LONG_LIVED_DEPTH = 16, MIN_DEPTH = 4, MAX_DEPTH = 16;
    static final int ARRAY_LENGTH = 500000;

    /* 32 bytes, or 40 under ZGC, which has no compressed references. */
    static final class Node {
        Node left, right;
        int i, j;

        Node(Node left, Node right) {
            this.left = left;
            this.right = right;
        }
    }

    static int treeSize(int depth) {
        return (1 << (depth + 1)) - 1;
    }

    static void populate(int depth, Node node) {
        node.left = new Node(null, null);
        node.right = new Node(null, null);
        if (depth > 1) {
            populate(depth - 1, node.left);
            populate(depth - 1, node.right);
        }
    }

    static Node topDown(int depth) {
        Node tree = new Node(null, null);
        populate(depth, tree);
        return tree;
    }

    static Node bottomUp(int depth) {
        Node left = depth > 1 ? bottomUp(depth - 1) : new Node(null, null);
        Node right = depth > 1 ? bottomUp(depth - 1) : new Node(null, null);
        return new Node(left, right);
    }

    static int countNodes(Node node) {
        return node == null ? 0 : 1 + countNodes(node.left) + countNodes(node.right);
    }

    long pass() {
        bottomUp(STRETCH_DEPTH);
        Node tree = topDown(LONG_LIVED_DEPTH);
        double[] array = new double[ARRAY_LENGTH];
        for (int i = 0; i < ARRAY_LENGTH / 2; i++)
            array[i] = 1.0 / (i + 1);
        for (int depth = MIN_DEPTH; depth <= MAX_DEPTH; depth += 2) {
            int iterations = 2 * treeSize(STRETCH_DEPTH) / treeSize(depth);
            for (int i = 0; i < iterations; i++)
                topDown(depth);
            for (int i = 0; i < iterations; i++)
                bottomUp(depth);
        }
        return array[1000] == 1.0 / 1001 ? countNodes(tree) : -1;
    }

    public static void main(String[] arguments) {
        new GCBench().run("gcbench");
    }
}
