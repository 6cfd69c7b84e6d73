/* Files of kinds that gclab does not read. */
#include "tests/traces/support.h"

TestSuite(foreign, .init = enter_temporary_folder, .fini = leave_temporary_folder);

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *name, *advice;
} files[] = {
    {BYTES("{\"type\":\"ROOT\", \"root\":\"vm\", \"references\":[\"0x7f10\"]}\n{}\n"), "Ruby",
     "recorder.h"},
    {BYTES("{\"address\":\"0x7f10\", \"type\":\"STRING\", \"memsize\":40}\n{}\n"), "Ruby",
     "GarCoSim"},
    {BYTES("{\"head\":{\"callFrame\":{\"functionName\":\"(root)\"},\"selfSize\":0}}"),
     ".heapprofile", "writeHeapSnapshot"},
    {BYTES("\n{\n  \"head\": {\n    \"callFrame\": {}}}"), ".heapprofile", "writeHeapSnapshot"},
    {BYTES("{\"nodes\":[{\"id\":1,\"callFrame\":{}}]}"), ".cpuprofile", "writeHeapSnapshot"},
    {BYTES("{\"format\":1,\"record\":\"run\"}\n"), "results", "gclab report"},
    {BYTES("JAVA PROFILE 1.0.3\0\0\0\0\4"), "Android", "hprof-conv"},
    {BYTES("JAVA PROFILE 1.0.1, created Mon"), "text format", "jcmd"},
    {BYTES(" num     #instances         #bytes  class name\n"), "histogram", "jcmd"},
    {BYTES("4711:\n num     #instances         #bytes  class name\n"), "histogram", "jcmd"},
    {BYTES("[0.004s][info][gc] Using G1\n"), "GC log", "jcmd"},
    {BYTES("FLR\0\0\2\0\1"), "Flight Recorder", "jcmd"},
    {BYTES("go1.7 heap dump\n\6"), "Go heap dump", "recorder.h"},
    {BYTES("\177ELF\2\1\1\0"), "ELF", "--load"},
    {BYTES("PK\3\4\24\0"), "zip", "Unpack"},
    {BYTES("\3757zXZ\0"), "xz", "Unpack"},
    {BYTES("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"), "binary file", "docs/formats.md"},
};

Test(foreign, each_is_named_with_what_to_do_instead) {
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        put_bytes("plain", files[i].bytes, files[i].length);
        assert_refused("plain", files[i].name, files[i].advice);
        remove("packed");
        append_gzip_member("packed", files[i].bytes, files[i].length);
        assert_refused("packed", files[i].name, files[i].advice);
    }
}

Test(foreign, a_file_that_is_read_may_mention_another_kind) {
    put_file("trace", "% num #instances #bytes\na O1 S8 N0\n");
    assert_figures("trace", (gc_config){0}, (figures){1, 0, 0});
    g_autoptr(GString) snapshot = g_string_new(NULL);
    g_string_append_printf(snapshot, "{\"head\":{},%s",
                           file_contents(SOURCE_DIR "/tests/traces/zero-counts.heapsnapshot") + 1);
    put_text("snapshot", snapshot);
    assert_figures("snapshot", (gc_config){0}, (figures){3, 3, 64});
}
