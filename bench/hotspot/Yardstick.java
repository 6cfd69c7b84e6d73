/* What the programs for HotSpot share. Each prints a run's record for its third pass, once the
 * compiler has warmed up, with the same result as the workload of its name. */
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;

abstract class Yardstick {
    static final int PASSES = 3;

    private long state;
    /* What the pass leaves live. */
    Object kept;

    abstract long pass();

    /* Further fields of the record, each with a comma before it. */
    String otherFields() {
        return "";
    }

    /* These three are workloads/numbers.h. */
    long random() {
        long bits = state += 0x9e3779b97f4a7c15L;
        bits = (bits ^ bits >>> 30) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ bits >>> 27) * 0x94d049bb133111ebL;
        return bits ^ bits >>> 31;
    }

    int randomBelow(int bound) {
        return (int)((random() >>> 32) * bound >>> 32);
    }

    static long addToChecksum(long checksum, long value) {
        return checksum * 1000003 + (value ^ value >>> 32) + 1 & (1L << 53) - 1;
    }

    /* Cycles run beside the program. */
    static long pausedMs() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> !collector.getName().endsWith("Cycles"))
            .mapToLong(collector -> collector.getCollectionTime()).sum();
    }

    void run(String name) {
        String fields;
        try {
            long result = 0, took = 0, paused = 0;
            for (int i = 0; i < PASSES; i++) {
                kept = null;
                state = 0;
                System.gc(); /* each pass starts with an empty heap, as gclab's does */
                long pausedBefore = pausedMs(), start = System.nanoTime();
                result = pass();
                took = System.nanoTime() - start;
                paused = Math.min(took, (pausedMs() - pausedBefore) * 1000000);
            }
            System.gc();
            long live = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            Reference.reachabilityFence(kept);
            fields = "\"ok\",\"result\":" + result + ",\"total_ns\":" + took + ",\"gc_ns\":" + paused +
                     ",\"live_bytes\":" + live + otherFields();
        } catch (OutOfMemoryError full) {
            kept = null;
            fields = "\"out-of-memory\"";
        }
        System.out.println("{\"workload\":\"" + name + "\",\"collector\":\"hotspot\",\"heap_bytes\":" +
                           Runtime.getRuntime().maxMemory() + ",\"outcome\":" + fields + "}");
    }
}
