/* Control groups' limits, read from made-up copies of /proc and /sys. */
#include "heap/control_group.h"
#include "tests/support/command.h"

TestSuite(control_group, .init = enter_temporary_folder, .fini = leave_temporary_folder);

Test(control_group, there_is_none_without_control_groups) {
    cr_expect_eq(gc_memory_limit("."), UINT64_MAX);
    put_file("proc/self/mountinfo", "\n- cgroup2\n1 2 3 / /sys rw - cgroup2 none rw\n");
    put_file("proc/self/cgroup", "\nnonsense\n0::\n");
    cr_expect_eq(gc_memory_limit("."), UINT64_MAX);
}

Test(control_group, version_2_takes_the_least_of_the_groups_above) {
    put_file("proc/self/mountinfo",
             "35 24 0:30 / /sys/c\\040g rw shared:9 - cgroup2 cgroup2 rw,nsdelegate\n");
    put_file("proc/self/cgroup", "0::/slurm/job_7/step_batch\n");
    put_file("sys/c g/slurm/job_7/step_batch/memory.max", "max\n");
    put_file("sys/c g/slurm/job_7/memory.max", "3000\n");
    put_file("sys/c g/slurm/memory.max", "9000\n");
    put_file("sys/c g/slurm/job_8/memory.max", "1\n");
    put_file("sys/memory.max", "1\n");
    cr_expect_eq(gc_memory_limit("."), 3000);
    put_file("sys/c g/memory.high", "2000\n");
    cr_expect_eq(gc_memory_limit("."), 2000);
}

Test(control_group, version_1_is_found_under_a_containers_own_mount) {
    put_file("proc/self/mountinfo",
             "37 36 0:33 /docker/abc /sys/cpu rw - cgroup cgroup rw,cpu\n"
             "40 36 0:36 /docker/abc /sys/memory rw - cgroup cgroup rw,memory\n");
    put_file("proc/self/cgroup", "5:cpu:/docker/abc\n4:memory:/docker/abc/job\n0::/\n");
    put_file("sys/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put_file("sys/memory/job/memory.limit_in_bytes", "5000\n");
    cr_expect_eq(gc_memory_limit("."), 5000);
    put_file("sys/memory/memory.stat", "cache 1\nhierarchical_memory_limit 4000\n");
    cr_expect_eq(gc_memory_limit("."), 4000);
}

Test(control_group, a_quota_gives_its_whole_cores) {
    put_file("proc/self/mountinfo", "35 24 0:30 / /two rw - cgroup2 cgroup2 rw\n"
                                    "36 24 0:31 / /set rw - cgroup cgroup rw,cpuset\n"
                                    "37 24 0:32 / /one rw - cgroup cgroup rw,cpu,cpuacct\n");
    put_file("proc/self/cgroup", "3:cpuset:/\n2:cpu,cpuacct:/job\n0::/pod/app\n");
    put_file("two/pod/app/cpu.max", "max 100000\n");
    put_file("one/job/cpu.cfs_quota_us", "-1\n");
    put_file("one/job/cpu.cfs_period_us", "50000\n");
    cr_expect_eq(gc_core_limit("."), UINT64_MAX);
    put_file("two/pod/cpu.max", "450000 100000\n");
    cr_expect_eq(gc_core_limit("."), 4);
    put_file("one/job/cpu.cfs_quota_us", "100000\n");
    cr_expect_eq(gc_core_limit("."), 2);
    put_file("two/pod/app/cpu.max", "10000 100000\n");
    cr_expect_eq(gc_core_limit("."), 1);
    cr_expect_eq(gc_usable_cores("."), 1);
}
