/* workloads/server.c for HotSpot, at its default size and on one thread. */
import java.util.Arrays;

public final class Server extends Yardstick {
    static final int REQUESTS = 40000, ENTRIES = 30000, RATE = 20000;
    static final int MOST_FIELDS = 8, MOST_FIELD_WORDS = 12, MOST_DOUBLINGS = 6;

    record Pair(long[] field, Pair rest) {}

    record Entry(long version, Pair fields) {}

    final long[] marks = new long[REQUESTS + 1];

    static Entry entry(long version) {
        Pair fields = null;
        for (int i = 0; i < 1 + (version & MOST_FIELDS - 1); i++) {
            long[] field = new long[1 + (int)(version >>> 8 * i + 3 & 31) % MOST_FIELD_WORDS];
            for (int word = 0; word < field.length; word++)
                field[word] = version + word;
            fields = new Pair(field, fields);
        }
        return new Entry(version, fields);
    }

    long serve(Entry[] cache) {
        Pair response = null;
        int lookups = 2 << Long.numberOfTrailingZeros(random() | 1 << MOST_DOUBLINGS);
        for (; lookups > 0; lookups--) {
            int key = randomBelow(ENTRIES);
            for (Pair rest = cache[key].fields; rest != null; rest = rest.rest)
                response = new Pair(rest.field.clone(), response);
            if (randomBelow(4) == 0)
                cache[key] = entry(random());
        }
        long sum = 0;
        for (; response != null; response = response.rest)
            for (long word : response.field)
                sum += word;
        return sum;
    }

    long pass() {
        Entry[] cache = new Entry[ENTRIES];
        kept = cache;
        for (int key = 0; key < ENTRIES; key++)
            cache[key] = entry(random());
        long checksum = 0;
        marks[0] = System.nanoTime();
        for (int i = 1; i <= REQUESTS; i++) {
            checksum = addToChecksum(checksum, serve(cache));
            marks[i] = System.nanoTime();
        }
        return checksum;
    }

    /* The queue and the rank of harness/runner/latency.c. */
    String otherFields() {
        long[] latencies = new long[REQUESTS];
        long wait = 0;
        for (int i = 0; i < REQUESTS; i++) {
            latencies[i] = wait + marks[i + 1] - marks[i];
            wait = Math.max(0, latencies[i] - 1000000000 / RATE);
        }
        Arrays.sort(latencies);
        return ",\"requests\":" + REQUESTS + ",\"request_rate\":" + RATE +
            ",\"latency_ns\":{\"p999\":" + latencies[REQUESTS - 1 - REQUESTS / 1000] + "}";
    }

    public static void main(String[] arguments) {
        new Server().run("server");
    }
}
