// Dumps this JVM's heap to live.hprof, and with its garbage to all.hprof, and prints for each the
// three figures that gclab should find, counted with none of gclab's code.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.*;
import java.nio.ByteBuffer;
import java.nio.file.*;
import java.util.*;

public class DumpHeap {
    static Object chain, soft, weak;
    static final ClassValue<byte[]> perClass = new ClassValue<>() {
        protected byte[] computeValue(Class<?> type) { return new byte[1 << 20]; }
    };

    public static void main(String[] arguments) throws Exception {
        var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        for (int i = 0; i < 20000; i++) chain = new Object[] {chain};
        soft = new SoftReference<>(new byte[1 << 20]);
        perClass.get(DumpHeap.class);
        jvm.dumpHeap("live.hprof", true);
        weak = new WeakReference<>(new byte[8 << 20]);
        jvm.dumpHeap("all.hprof", false);
        for (String file : List.of("live.hprof", "all.hprof")) new DumpHeap(file).count();
    }

    record Field(long name, int type) {}
    record Type(long parent, List<Field> fields) {}
    record Node(long bytes, List<Long> edges, long type, int fieldsAt) {}

    final String file;
    final ByteBuffer in;
    final Map<Long, String> names = new HashMap<>();
    final Map<Long, Long> classNames = new HashMap<>();
    final Map<Long, Type> types = new HashMap<>();
    final Map<Long, Node> nodes = new HashMap<>();
    final Deque<Long> pending = new ArrayDeque<>();

    DumpHeap(String file) throws Exception {
        this.file = file;
        in = ByteBuffer.wrap(Files.readAllBytes(Path.of(file))).position(31);
        while (in.hasRemaining()) {
            int tag = in.get(), length = skip(4).getInt(), end = in.position() + length;
            if (tag == 1) names.put(in.getLong(), new String(in.array(), in.position(), length - 8));
            if (tag == 2) classNames.put(skip(4).getLong(), skip(4).getLong());
            while (tag == 0x1C && in.position() < end) readSubRecord(in.get(), in.getLong());
            in.position(end);
        }
    }

    ByteBuffer skip(int bytes) {
        return in.position(in.position() + bytes);
    }

    int value(int type, List<Long> edges) {
        int bytes = new int[] {0, 0, 8, 0, 1, 2, 4, 8, 1, 2, 4, 8}[type];
        if (type == 2) edges.add(in.getLong(in.position()));
        skip(bytes);
        return bytes;
    }

    void readSubRecord(int tag, long id) {
        if (tag < 0x20) {
            pending.add(id);
            skip(tag == 4 || tag == 6 ? 4 : tag == -1 || tag == 5 || tag == 7 ? 0 : 8);
            return;
        }
        List<Long> edges = new ArrayList<>();
        long bytes = 0, type = 0;
        int fieldsAt = skip(4).position() + 12;
        if (tag == 0x20) {
            for (int i = 0; i < 4; i++) value(2, edges);
            for (int n = skip(20).getChar(); n > 0; n--) bytes += value(skip(2).get(), edges);
            for (int n = in.getChar(); n > 0; n--) bytes += value(skip(8).get(), edges);
            List<Field> fields = new ArrayList<>();
            for (int n = in.getChar(); n > 0; n--) fields.add(new Field(in.getLong(), in.get()));
            types.put(id, new Type(edges.get(0), fields));
        } else if (tag == 0x21) {
            edges.add(type = in.getLong());
            bytes = in.getInt();
            skip((int) bytes);
        } else {
            int length = in.getInt(), element = tag == 0x22 ? 2 : in.get();
            if (tag == 0x22) value(2, edges);
            for (int i = 0; i < length; i++) bytes += value(element, edges);
        }
        nodes.put(id, new Node(16 + bytes, edges, type, fieldsAt));
    }

    void addFields(Node instance) {
        in.position(instance.fieldsAt);
        boolean isSoft = false;
        for (long type = instance.type; type != 0; type = types.get(type).parent) {
            String owner = names.get(classNames.get(type));
            isSoft |= owner.equals("java/lang/ref/SoftReference");
            for (Field field : types.get(type).fields) {
                String name = owner + "." + names.get(field.name);
                boolean isWeak = name.equals("java/lang/ref/Reference.discovered")
                        || name.equals("java/lang/ref/Reference.referent") && !isSoft;
                value(field.type, isWeak ? new ArrayList<>() : instance.edges);
            }
        }
    }

    void count() {
        Set<Long> live = new HashSet<>();
        long bytes = 0;
        nodes.forEach((id, node) -> {
            String type = names.get(classNames.get(node.type));
            if ("java/lang/ClassValue$ClassValueMap".equals(type)) pending.add(id);
        });
        while (!pending.isEmpty()) {
            long id = pending.pop();
            Node node = nodes.get(id);
            if (node == null || !live.add(id)) continue;
            if (node.type != 0) addFields(node);
            bytes += node.bytes;
            pending.addAll(node.edges);
        }
        System.out.printf("{\"file\":\"%s\",\"allocations\":%s,\"live_objects\":%s,\"live_bytes\":%s}%n",
                file, nodes.size(), live.size(), bytes);
    }
}
