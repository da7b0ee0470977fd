/* Amounts of memory, in bytes, from the text files that Linux keeps. Nothing here allocates. */
#ifndef BGX_BASE_KERNEL_FILES_H
#define BGX_BASE_KERNEL_FILES_H

/* From a line such as "VmSize:   1234 kB", or `fallback` if there is no such file or line. */
double bgx_kernel_field(const char *path, const char *field, double fallback);

/* The most that a process may hold, in memory and in the machine's `swap` together, under its
 * control group and those above it; infinite if they set no limit. The file `membership` names its
 * groups, whose folders, of either version, are under `root`. */
double bgx_cgroup_limit(const char *membership, const char *root, double swap);

#endif
