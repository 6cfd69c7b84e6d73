/* A heap that holds one map of small objects: `MapHeap ENTRIES [FILE]`. It dumps the heap to FILE,
 * or else prints a run's record for ten full collections, as gclab makes of a dump. It stands
 * alone, so that any JDK can run it from source. */
import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;

public final class MapHeap {
    static final int WARM_UP = 2, COLLECTIONS = 10;
    static final Map<Integer, String> kept = new HashMap<>();

    static long collect(int times) {
        long start = System.nanoTime();
        for (int i = 0; i < times; i++)
            System.gc();
        return System.nanoTime() - start;
    }

    public static void main(String[] arguments) throws Exception {
        for (int i = 0, entries = Integer.parseInt(arguments[0]); i < entries; i++)
            kept.put(i, Integer.toString(i));
        if (arguments.length > 1) {
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .dumpHeap(arguments[1], true);
            return;
        }
        collect(WARM_UP);
        long took = collect(COLLECTIONS);
        System.out.println("{\"workload\":\"map\",\"collector\":\"hotspot\",\"heap_bytes\":" +
                           Runtime.getRuntime().maxMemory() + ",\"outcome\":\"ok\",\"total_ns\":" +
                           took + ",\"gc_ns\":" + took + "}");
    }
}
