/* Replacing a file: its permissions, links to it, pipes and devices. */
#include "support/check.h"
#include "support/fitting.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    STRANGER = 54321 /* the number of a user and a group that own nothing */
};

static bgemix_posterior *posterior;
static struct saved expected;
static char scratch[32];
static off_t size_at_sync;

static int fit_once(void **state)
{
    (void)state;
    bgemix_dataset *dataset = two_group_table(10, 3, TABLE_PLAIN);
    posterior = finish_fit(fit_for(dataset, "iterations=4 chains=1"), 1);
    bgemix_dataset_free(dataset);
    expected = saved_posterior(posterior);
    umask(022);
    return 0;
}

static int free_fit(void **state)
{
    (void)state;
    free(expected.bytes);
    bgemix_posterior_free(posterior);
    return 0;
}

static int enter_folder(void **state)
{
    (void)state;
    snprintf(scratch, sizeof scratch, "/tmp/bgemix-files-XXXXXX");
    return !mkdtemp(scratch) || chdir(scratch) != 0;
}

static int leave_folder(void **state)
{
    (void)state;
    char command[64];
    snprintf(command, sizeof command, "rm -r %s", scratch);
    return chdir("/") != 0 || system(command) != 0;
}

static void make_file(const char *path, const char *text, mode_t mode)
{
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0 && chmod(path, mode) == 0);
}

static struct stat status_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status;
}

static mode_t mode_of(const char *path)
{
    return status_of(path).st_mode & 0777;
}

static void check_holds_posterior(int file)
{
    char bytes[1 << 16];
    assert_int_equal(read(file, bytes, sizeof bytes), expected.size);
    assert_memory_equal(bytes, expected.bytes, (size_t)expected.size);
    close(file);
}

static int wait_for(pid_t child)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

TEST(a_replaced_file_keeps_its_permissions)
{
    OK(bgemix_posterior_write(posterior, "fit"));
    assert_int_equal(mode_of("fit"), 0644);
    const mode_t modes[] = {0600, 0640, 0666, 0400};
    for (int i = 0; i < 4; i++) {
        assert_int_equal(chmod("fit", modes[i]), 0);
        OK(bgemix_posterior_write(posterior, "fit"));
        assert_int_equal(mode_of("fit"), modes[i]);
    }
    check_holds_posterior(open("fit", O_RDONLY));
}

/* The limit on a file's size kills the writer half way, which leaves its draft to be seen. */
TEST(the_draft_of_a_private_file_is_private)
{
    make_file("fit", "old", 0600);
    pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100});
        _exit(bgemix_posterior_write(posterior, "fit"));
    }
    assert_true(WIFSIGNALED(wait_for(child)));
    DIR *listing = opendir(".");
    assert_non_null(listing);
    int files = 0;
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (S_ISREG(status_of(entry->d_name).st_mode)) {
            assert_int_equal(mode_of(entry->d_name), 0600);
            files++;
        }
    if (listing)
        closedir(listing);
    assert_int_equal(files, 2);
    assert_int_equal(status_of("fit").st_size, 3);
}

TEST(no_other_group_gains_the_right_to_read)
{
    make_file("fit", "old", 0640);
    if (chown("fit", STRANGER, STRANGER + 1) != 0)
        skip(); /* it takes root */
    OK(bgemix_posterior_write(posterior, "fit"));
    assert_int_equal(status_of("fit").st_uid, STRANGER);
    assert_int_equal(status_of("fit").st_gid, STRANGER + 1);
    assert_int_equal(mode_of("fit"), 0640);

    assert_int_equal(chmod(".", 0777), 0);
    pid_t child = fork();
    if (child == 0) /* the owner, who is not in the file's group */
        _exit(setgid(STRANGER) || setuid(STRANGER) || bgemix_posterior_write(posterior, "fit"));
    assert_int_equal(wait_for(child), 0);
    assert_int_equal(mode_of("fit"), 0600);
}

TEST(an_access_control_list_is_kept)
{
    /* Linux's layout: a version, then a tag, rights and an ID for the owner, user 77, the group,
     * the mask and others. Only the first two may read, though the mode shows 0640. */
    static const char list[] = "\2\0\0\0"
                               "\1\0\6\0\xff\xff\xff\xff"
                               "\2\0\4\0\x4d\0\0\0"
                               "\4\0\0\0\xff\xff\xff\xff"
                               "\x10\0\4\0\xff\xff\xff\xff"
                               "\x20\0\0\0\xff\xff\xff\xff";
    const char *name = "system.posix_acl_access";
    char kept[sizeof list];
    make_file("listed", "old", 0600);
    make_file("plain", "old", 0640);
    if (setxattr("listed", name, list, sizeof list - 1, 0) != 0)
        skip(); /* the file system has none */
    OK(bgemix_posterior_write(posterior, "listed"));
    assert_int_equal(getxattr("listed", name, kept, sizeof kept), sizeof list - 1);
    assert_memory_equal(kept, list, sizeof list - 1);

    assert_int_equal(setxattr(".", "system.posix_acl_default", list, sizeof list - 1, 0), 0);
    OK(bgemix_posterior_write(posterior, "plain"));
    assert_int_equal(getxattr("plain", name, kept, sizeof kept), -1);
}

TEST(links_stay_and_their_target_is_replaced)
{
    char absolute[64];
    snprintf(absolute, sizeof absolute, "%s/sub/third", scratch);
    assert_false(mkdir("sub", 0777) || symlink("sub/second", "first") ||
                 symlink(absolute, "sub/second") || symlink("fit", "sub/third"));
    OK(bgemix_posterior_write(posterior, "first")); /* the chain dangles */
    check_holds_posterior(open("sub/fit", O_RDONLY));
    make_file("sub/fit", "old", 0600);
    OK(bgemix_posterior_write(posterior, "first"));
    check_holds_posterior(open("sub/fit", O_RDONLY));
    assert_int_equal(mode_of("sub/fit"), 0600);
    assert_true(S_ISLNK(status_of("first").st_mode) && S_ISLNK(status_of("sub/third").st_mode));

    assert_int_equal(chmod("sub/fit", 0444), 0);
    FAILS(bgemix_posterior_write(posterior, "first"), BGEMIX_ERROR_IO, "read-only");
    OK(bgemix_posterior_write(posterior, "sub/fit"));
    FAILS(bgemix_file_replace(&(const char *){"new"}, &(const char *){"sub"}, 1), BGEMIX_ERROR_IO,
          "'sub'");

    assert_int_equal(symlink("loop", "loop"), 0);
    FAILS(bgemix_posterior_write(posterior, "loop"), BGEMIX_ERROR_IO, "'loop'");
    FAILS(bgemix_posterior_write(posterior, "sub"), BGEMIX_ERROR_IO, "'sub'");
    FAILS(bgemix_posterior_write(posterior, "absent/fit"), BGEMIX_ERROR_IO, "'absent/fit'");
    FAILS(bgemix_posterior_write(posterior, ""), BGEMIX_ERROR_IO, "''");
}

TEST(a_pipe_is_written_into)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    OK(bgemix_posterior_write(posterior, "pipe"));
    assert_true(S_ISFIFO(status_of("pipe").st_mode));
    check_holds_posterior(reader);
}

/* The device is the test's own twin of /dev/null, so that a failure cannot replace the real one. */
TEST(a_device_is_written_into)
{
    int file = mknod("null", S_IFCHR | 0600, status_of("/dev/null").st_rdev) == 0
                   ? open("null", O_WRONLY)
                   : -1;
    if (file < 0)
        skip(); /* it takes root, and a file system that allows devices */
    close(file);
    OK(bgemix_posterior_write(posterior, "null"));
    assert_true(S_ISCHR(status_of("null").st_mode));
}

TEST(an_open_file_without_a_name_is_written_into)
{
    make_file("gone", "old", 0600);
    int file = open("gone", O_RDONLY);
    assert_int_equal(unlink("gone"), 0);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    OK(bgemix_posterior_write(posterior, path));
    check_holds_posterior(file);
}

/* Takes the place of libc's, to note the size that "sub/fit" has when its folder is synced. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's is reserved */
int fsync(int file)
{
    struct stat synced, folder, fit;
    if (fstat(file, &synced) == 0 && stat("sub", &folder) == 0 && synced.st_ino == folder.st_ino &&
        stat("sub/fit", &fit) == 0)
        size_at_sync = fit.st_size;
    return 0;
}

TEST(the_folder_is_synced_after_the_move)
{
    size_at_sync = 0;
    assert_int_equal(mkdir("sub", 0777), 0);
    OK(bgemix_posterior_write(posterior, "sub/fit"));
    assert_int_equal(size_at_sync, expected.size);
}

TEST(a_host_is_told_the_target)
{
    char target[16];
    int64_t size;
    assert_int_equal(symlink("fit", "link"), 0);
    OK(bgemix_file_target("./link", target, sizeof target, &size));
    assert_string_equal(target, "./fit");
    OK(bgemix_file_target("/dev/null", target, sizeof target, &size));
    assert_string_equal(target, "");
    FAILS(bgemix_file_target("link", target, 3, &size), BGEMIX_ERROR_ARGUMENT, "4 are needed");
}

TEST(a_set_is_checked_before_any_of_it_is_moved)
{
    const char *const paths[] = {"a", "b"}, *const drafts[] = {"new-a", "new-b"};
    make_file("a", "old", 0600);
    make_file("new-a", "newer", 0644);
    FAILS(bgemix_file_replace(paths, drafts, 2), BGEMIX_ERROR_IO, "'new-b'");
    make_file("new-b", "newer", 0644);
    assert_int_equal(mkdir("b", 0777), 0);
    assert_true(bgemix_file_replace(paths, drafts, 2) == BGEMIX_ERROR_IO && errno == EISDIR);
    FAILS(bgemix_file_replace(paths, drafts, -1), BGEMIX_ERROR_ARGUMENT, "negative");
    assert_int_equal(status_of("a").st_size, 3);
    assert_int_equal(rmdir("b"), 0);
    OK(bgemix_file_replace(paths, drafts, 2));
    assert_true(status_of("a").st_size == 5 && mode_of("a") == 0600 && mode_of("b") == 0644);
}

#define IN_A_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, leave_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_A_FOLDER(a_replaced_file_keeps_its_permissions),
        IN_A_FOLDER(the_draft_of_a_private_file_is_private),
        IN_A_FOLDER(no_other_group_gains_the_right_to_read),
        IN_A_FOLDER(an_access_control_list_is_kept),
        IN_A_FOLDER(links_stay_and_their_target_is_replaced),
        IN_A_FOLDER(a_pipe_is_written_into),
        IN_A_FOLDER(a_device_is_written_into),
        IN_A_FOLDER(an_open_file_without_a_name_is_written_into),
        IN_A_FOLDER(the_folder_is_synced_after_the_move),
        IN_A_FOLDER(a_host_is_told_the_target),
        IN_A_FOLDER(a_set_is_checked_before_any_of_it_is_moved),
    };
    return cmocka_run_group_tests(tests, fit_once, free_fit);
}
