/* A Java heap dump, in HPROF's binary format, as a graph.
 *
 * An instance can be read only once its class is known. HotSpot writes classes first, so one pass
 * is enough. For a file in any other order, that pass gathers the classes and a second the objects.
 */
#include "traces/formats.h"
#include "traces/hprof/bytes.h"
#include "traces/hprof/classes.h"
#include "traces/hprof/objects.h"
#include "traces/shape.h"
#include "traces/still_heap.h"

#include <inttypes.h>

#define MAGIC "JAVA PROFILE 1.0."

enum {
    RECORD_NAME = 0x01,
    RECORD_CLASS_NAME = 0x02,
    RECORD_HEAP = 0x0C,
    RECORD_SEGMENT = 0x1C,
    RECORD_SEGMENTS_END = 0x2C
};

/* Where one file has been appended to another, "JAVA PROF" reads as a tag, a time and a length. */
#define HEADER_AS_TAG_AND_TIME UINT64_C(0x4A41564120)
#define HEADER_AS_LENGTH UINT64_C(0x50524F46)

enum {
    ROOT_JNI_GLOBAL = 0x01,
    ROOT_JNI_LOCAL,
    ROOT_JAVA_FRAME,
    ROOT_NATIVE_STACK,
    ROOT_SYSTEM_CLASS,
    ROOT_THREAD_BLOCK,
    ROOT_MONITOR,
    ROOT_THREAD,
    OBJECT_CLASS = 0x20,
    OBJECT_INSTANCE,
    OBJECT_REFERENCE_ARRAY,
    OBJECT_PRIMITIVE_ARRAY,
    ROOT_UNKNOWN = 0xFF
};

enum {
    TYPE_REFERENCE = 2,
    TYPE_BOOLEAN = 4,
    TYPE_LONG = 11
};

/* The sizes of the format's numbers. */
enum {
    U1 = 1,
    U2 = 2,
    U4 = 4,
    U8 = 8
};

typedef enum {
    HEAP_NOT_BEGUN,
    HEAP_IN_SEGMENTS,
    HEAP_WHOLE, /* in a record that needs no end */
    HEAP_ENDED
} heap_progress;

typedef struct {
    byte_reader in;
    size_t id_bytes;
    uint64_t start; /* of the record or sub-record that is being read */
    uint64_t tag;   /* of that sub-record */
    heap_progress progress;
    bool is_second_pass, needs_second_pass;
    class_table classes;
    dumped_objects objects;
    gc_error cause;
} dump_reader;

/* For a call that leaves its refusal in `cause`. */
GC_INLINE void require(dump_reader *r, bool done) {
    if (GC_UNLIKELY(!done))
        bytes_fail(&r->in, r->start, "%s", r->cause.message);
}

static void require_memory(dump_reader *r, bool granted) {
    if (!granted)
        bytes_fail(&r->in, r->start, "the system has no memory for the dump's classes");
}

GC_INLINE uint64_t read_id(dump_reader *r) {
    return read_number(&r->in, r->id_bytes);
}

GC_INLINE uint64_t read_edge(dump_reader *r) {
    uint64_t id = read_id(r);
    require(r, add_id(&r->objects.edges, id, &r->cause));
    return id;
}

static void end_object(dump_reader *r, uint64_t id, uint64_t value_bytes) {
    require(r, r->in.failed || add_object(&r->objects, id, 2 * r->id_bytes + value_bytes,
                                          r->tag == OBJECT_CLASS, &r->cause));
}

/* Before the values are read, so that an object too large is refused at once. */
static bool check_size(dump_reader *r, uint64_t id, uint64_t value_bytes, uint64_t references) {
    uint64_t bytes = 2 * r->id_bytes + value_bytes;
    size_t word_bytes = r->objects.graph->word_bytes;
    require(r, shape_fits(bytes, references, word_bytes) ||
                   refuse_shape(&r->cause, "object", id, bytes, references, word_bytes));
    return bytes_remain(&r->in, value_bytes);
}

static java_field read_type(dump_reader *r) {
    uint64_t offset = bytes_offset(&r->in), type = read_number(&r->in, U1);
    if (type == TYPE_REFERENCE)
        return (java_field){.bytes = (uint8_t)r->id_bytes, .is_reference = true};
    if (type < TYPE_BOOLEAN || type > TYPE_LONG)
        bytes_fail(&r->in, offset, "the file is damaged: %" PRIu64 " is not a type", type);
    return (java_field){.bytes = (uint8_t)(1 << type % 4)};
}

/* A class's constants or its statics. Gives the bytes of their values. */
static uint64_t read_values(dump_reader *r, size_t name_bytes) {
    uint64_t bytes = 0;
    for (uint64_t left = read_number(&r->in, U2); left > 0 && !r->in.failed; left--) {
        skip_bytes(&r->in, name_bytes);
        java_field value = read_type(r);
        if (value.is_reference)
            read_edge(r);
        else
            skip_bytes(&r->in, value.bytes);
        bytes += value.bytes;
    }
    return bytes;
}

static void read_class(dump_reader *r, uint64_t id) {
    skip_bytes(&r->in, U4);
    uint64_t superclass = read_edge(r);
    for (int i = 0; i < 3; i++) /* its loader, signers and domain */
        read_edge(r);
    skip_bytes(&r->in, 2 * r->id_bytes + U4);
    uint64_t constant_bytes = read_values(r, U2);
    end_object(r, id, constant_bytes + read_values(r, r->id_bytes));
    require_memory(r, r->is_second_pass || declare_class(&r->classes, id, superclass));
    for (uint64_t left = read_number(&r->in, U2); left > 0 && !r->in.failed; left--) {
        uint64_t name = read_id(r);
        java_field field = read_type(r);
        field.name = name;
        require_memory(r, r->is_second_pass || declare_field(&r->classes, id, field));
    }
}

static GC_COLD void refuse_instance(dump_reader *r, layout_status status, uint64_t class_id,
                                    uint64_t bytes, const instance_layout *layout) {
    require_memory(r, status != LAYOUT_NO_MEMORY);
    if (status == LAYOUT_TOO_DEEP)
        bytes_fail(&r->in, r->start,
                   "class 0x%" PRIx64
                   " and its superclasses are over the limit of %d, or are a circle",
                   class_id, MAX_CLASS_DEPTH);
    else if (!r->is_second_pass)
        r->needs_second_pass = true;
    else if (status == LAYOUT_NO_CLASS)
        bytes_fail(&r->in, r->start,
                   "the file is damaged: this instance's class, 0x%" PRIx64 ", is not in it",
                   class_id);
    else
        bytes_fail(&r->in, r->start,
                   "the file is damaged: this instance has %" PRIu64 " bytes of fields, and its "
                   "class, 0x%" PRIx64 ", declares %" PRIu64,
                   bytes, class_id, layout->bytes);
}

static void read_instance(dump_reader *r, uint64_t id) {
    skip_bytes(&r->in, U4);
    uint64_t class_id = read_edge(r), bytes = read_number(&r->in, U4), done = 0;
    if (!check_size(r, id, bytes, 0))
        return;
    instance_layout layout = {0};
    layout_status status =
        r->needs_second_pass ? LAYOUT_FOUND : find_layout(&r->classes, class_id, bytes, &layout);
    if (status != LAYOUT_FOUND)
        refuse_instance(r, status, class_id, bytes, &layout);
    for (size_t i = 0; status == LAYOUT_FOUND && i < layout.count; i++) {
        uint64_t offset = r->classes.offsets[layout.first + i];
        skip_bytes(&r->in, offset - done);
        read_edge(r);
        done = offset + r->id_bytes;
    }
    skip_bytes(&r->in, bytes - done);
    require(r, !layout.is_root || add_id(&r->objects.roots, id, &r->cause));
    end_object(r, id, bytes);
}

static void read_reference_array(dump_reader *r, uint64_t id) {
    skip_bytes(&r->in, U4);
    uint64_t length = read_number(&r->in, U4);
    read_edge(r); /* its class */
    check_size(r, id, length * r->id_bytes, 1 + length);
    for (uint64_t i = 0; i < length && !r->in.failed; i++)
        read_edge(r);
    end_object(r, id, length * r->id_bytes);
}

static void read_primitive_array(dump_reader *r, uint64_t id) {
    skip_bytes(&r->in, U4);
    uint64_t length = read_number(&r->in, U4);
    java_field element = read_type(r);
    if (element.is_reference)
        bytes_fail(&r->in, r->start,
                   "the file is damaged: an array of primitives holds references");
    check_size(r, id, length * element.bytes, 0);
    skip_bytes(&r->in, length * element.bytes);
    end_object(r, id, length * element.bytes);
}

static void read_root(dump_reader *r, size_t further_bytes) {
    require(r, add_id(&r->objects.roots, read_id(r), &r->cause));
    skip_bytes(&r->in, further_bytes);
}

static void read_sub_record(dump_reader *r) {
    r->start = bytes_offset(&r->in);
    r->tag = read_number(&r->in, U1);
    switch (r->tag) {
    case ROOT_UNKNOWN:
    case ROOT_SYSTEM_CLASS:
    case ROOT_MONITOR:
        read_root(r, 0);
        break;
    case ROOT_JNI_GLOBAL:
        read_root(r, r->id_bytes);
        break;
    case ROOT_NATIVE_STACK:
    case ROOT_THREAD_BLOCK:
        read_root(r, U4);
        break;
    case ROOT_JNI_LOCAL:
    case ROOT_JAVA_FRAME:
    case ROOT_THREAD:
        read_root(r, U4 + U4);
        break;
    case OBJECT_CLASS:
        read_class(r, read_id(r));
        break;
    case OBJECT_INSTANCE:
        read_instance(r, read_id(r));
        break;
    case OBJECT_REFERENCE_ARRAY:
        read_reference_array(r, read_id(r));
        break;
    case OBJECT_PRIMITIVE_ARRAY:
        read_primitive_array(r, read_id(r));
        break;
    default:
        bytes_fail(&r->in, r->start,
                   "the file is damaged: 0x%02" PRIX64 " is not the tag of a root or an object",
                   r->tag);
    }
}

static void refuse_second_dump(dump_reader *r) {
    bytes_fail(&r->in, r->start,
               "a second dump begins here: the file holds two dumps, and may hold only one");
}

/* Only a segment can continue a dump, and only one that began in segments. */
static void read_heap(dump_reader *r, heap_progress after) {
    if (r->progress != HEAP_NOT_BEGUN && (r->progress != HEAP_IN_SEGMENTS || after != r->progress))
        refuse_second_dump(r);
    r->progress = after;
    while (!r->in.failed && bytes_offset(&r->in) < r->in.limit)
        read_sub_record(r);
}

static void read_name(dump_reader *r) {
    char text[LONGEST_KNOWN_NAME];
    uint64_t id = read_id(r), length = r->in.limit - bytes_offset(&r->in);
    if (length > sizeof text)
        return;
    for (size_t i = 0; i < length; i++)
        text[i] = (char)read_number(&r->in, U1);
    require_memory(r, declare_name(&r->classes, id, text, length));
}

static void read_class_name(dump_reader *r) {
    skip_bytes(&r->in, U4);
    uint64_t class_id = read_id(r);
    skip_bytes(&r->in, U4);
    require_memory(r, declare_class_name(&r->classes, class_id, read_id(r)));
}

static void read_record(dump_reader *r) {
    r->start = bytes_offset(&r->in);
    uint64_t tag = read_number(&r->in, U1), time = read_number(&r->in, U4);
    uint64_t length = read_number(&r->in, U4), end = bytes_offset(&r->in) + length;
    if ((tag << 8 * U4 | time) == HEADER_AS_TAG_AND_TIME && length == HEADER_AS_LENGTH)
        refuse_second_dump(r);
    bytes_limit(&r->in, end);
    if (tag == RECORD_HEAP || tag == RECORD_SEGMENT)
        read_heap(r, tag == RECORD_HEAP ? HEAP_WHOLE : HEAP_IN_SEGMENTS);
    else if (tag == RECORD_SEGMENTS_END)
        r->progress = HEAP_ENDED;
    else if (tag == RECORD_NAME && !r->is_second_pass)
        read_name(r);
    else if (tag == RECORD_CLASS_NAME && !r->is_second_pass)
        read_class_name(r);
    skip_bytes(&r->in, end - bytes_offset(&r->in));
    bytes_limit(&r->in, NO_LIMIT);
}

static void read_header(dump_reader *r) {
    char text[sizeof MAGIC + 1];
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = (char)read_number(&r->in, U1);
    if (memcmp(text, MAGIC "1", sizeof text) != 0 && memcmp(text, MAGIC "2", sizeof text) != 0)
        bytes_fail(&r->in, 0,
                   "a Java heap dump starts with " MAGIC "1 or 1.0.2, and this does not");
    uint64_t id_bytes = read_number(&r->in, U4);
    if (id_bytes != U4 && id_bytes != U8)
        bytes_fail(&r->in, sizeof text, "the file is damaged: an id has 4 or 8 bytes, not %" PRIu64,
                   id_bytes);
    r->id_bytes = id_bytes == U4 ? U4 : U8;
    skip_bytes(&r->in, U8);
}

static bool read_pass(dump_reader *r, const char *path, gc_error *error) {
    trace_input *input = trace_input_open(path, error);
    if (!input)
        return false;
    r->in = bytes_of(input);
    r->progress = HEAP_NOT_BEGUN;
    read_header(r);
    while (!bytes_ended(&r->in))
        read_record(r);
    if (r->progress < HEAP_WHOLE)
        bytes_fail(&r->in, bytes_offset(&r->in), "the file is truncated: it ends before %s",
                   r->progress == HEAP_NOT_BEGUN ? "any heap is dumped"
                                                 : "the record that closes the dump");
    trace_input_close(input);
    return !r->in.failed || gc_refuse(error, "%s: byte %" PRIu64 ": %s", path, r->in.fault_offset,
                                      r->in.fault.message);
}

static bool read_dump(const char *path, heap_graph *graph, gc_error *error) {
    dump_reader r = {.classes = class_table_empty(), .objects = no_objects(graph)};
    bool read = read_pass(&r, path, error);
    if (read && (r.needs_second_pass || r.classes.is_stale)) {
        dumped_objects_free(&r.objects);
        r.objects = no_objects(graph);
        forget_layouts(&r.classes);
        r.is_second_pass = true;
        r.needs_second_pass = false;
        read = read_pass(&r, path, error);
    }
    if (read && !resolve_ids(&r.objects, &r.cause))
        read = gc_refuse(error, "%s: byte %" PRIu64 ": %s", path, r.in.end_offset, r.cause.message);
    dumped_objects_free(&r.objects);
    class_table_free(&r.classes);
    return read;
}

static void run_dump(gc_run *run) {
    run_still_heap(run, read_dump);
}

const gc_workload hprof_workload = {
    .name = "dump",
    .summary = "A Java heap dump, loaded and then collected",
    .run = run_dump,
    .only_traces = true,
    .load_barrier_build = &hprof_workload,
};

/* However early it was cut. */
static bool starts_as_hprof(const char *start, size_t length) {
    return memcmp(start, MAGIC,
                  length < strlen("JAVA PROFILE") ? length : strlen("JAVA PROFILE")) == 0;
}

const input_format hprof_format = {starts_as_hprof, &hprof_workload, read_dump};
