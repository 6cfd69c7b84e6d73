/* workloads/splay.c for HotSpot, at its default size. */
public final class Splay extends Yardstick {
    static final int UPDATES = 80000, NODES = 8000, PAYLOAD_DEPTH = 5;

    record Leaf(long first, long second, long third) {}

    record Branch(Object left, Object right) {}

    static final class Node {
        final long key;
        final Object payload;
        Node left, right;

        Node(long key, Object payload) {
            this.key = key;
            this.payload = payload;
        }

        Node child(boolean isRight) {
            return isRight ? right : left;
        }

        void setChild(boolean isRight, Node child) {
            if (isRight)
                right = child;
            else
                left = child;
        }

        boolean isBefore(long other) {
            return Long.compareUnsigned(other, key) > 0;
        }
    }

    Node root;

    static Object payload(int depth, long key) {
        return depth == 0 ? new Leaf(key, key >>> 1, key >>> 2)
                          : new Branch(payload(depth - 1, key), payload(depth - 1, key));
    }

    static long sum(Object payload, int depth) {
        if (depth == 0) {
            Leaf leaf = (Leaf)payload;
            return leaf.first + leaf.second + leaf.third;
        }
        Branch branch = (Branch)payload;
        return sum(branch.left, depth - 1) + sum(branch.right, depth - 1);
    }

    static long addNode(long checksum, Node node) {
        return addToChecksum(checksum, node.key + sum(node.payload, PAYLOAD_DEPTH));
    }

    static Node splay(Node root, long key) {
        Node leftTop = null, leftBottom = null, rightTop = null, rightBottom = null;
        while (key != root.key) {
            boolean way = root.isBefore(key);
            Node next = root.child(way);
            if (next != null && key != next.key && next.isBefore(key) == way) {
                root.setChild(way, next.child(!way));
                next.setChild(!way, root);
                root = next;
                next = root.child(way);
            }
            if (next == null)
                break;
            if (way) {
                if (leftBottom == null)
                    leftTop = root;
                else
                    leftBottom.right = root;
                leftBottom = root;
            } else {
                if (rightBottom == null)
                    rightTop = root;
                else
                    rightBottom.left = root;
                rightBottom = root;
            }
            root = next;
        }
        if (leftBottom != null) {
            leftBottom.right = root.left;
            root.left = leftTop;
        }
        if (rightBottom != null) {
            rightBottom.left = root.right;
            root.right = rightTop;
        }
        return root;
    }

    void insert(long key) {
        Node node = new Node(key, payload(PAYLOAD_DEPTH, key));
        if (root != null) {
            Node nextTo = splay(root, key);
            boolean way = nextTo.isBefore(key);
            node.setChild(way, nextTo.child(way));
            node.setChild(!way, nextTo);
            nextTo.setChild(way, null);
        }
        root = node;
    }

    Node removePrevious() {
        Node removed = root;
        if (root.left == null) {
            root = removed.right;
        } else {
            removed = splay(root.left, root.key);
            root.left = removed.left;
        }
        return removed;
    }

    long addAll(long checksum) {
        Node last = null;
        for (Node node = root; node != null;) {
            Node left = node.left;
            if (left != null) {
                node.left = left.right;
                left.right = node;
                node = left;
                continue;
            }
            if (last == null)
                kept = node;
            else
                last.right = node;
            checksum = addNode(checksum, node);
            last = node;
            node = node.right;
        }
        root = null;
        return checksum;
    }

    long pass() {
        for (int i = 0; i < NODES; i++)
            insert(random());
        long checksum = 0;
        for (int i = 0; i < UPDATES; i++) {
            insert(random());
            checksum = addNode(checksum, removePrevious());
        }
        return addAll(checksum);
    }

    public static void main(String[] arguments) {
        new Splay().run("splay");
    }
}
