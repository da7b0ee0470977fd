#include "io/claim.h"

#include "cli/message.h"
#include "io/lock.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAGING_PREFIX ".bgemix-run-"
#define TOKEN_SUFFIX ".token"
#define STAGING_OF_1_0 ".bgemix-partial" /* which says nothing of its owner */

/* Who made a staging folder. Its name lists these in hexadecimal, with 0 for what is unknown. */
enum {
    BOOT,          /* random, and new at each start of a machine */
    PID_NAMESPACE, /* containers on one machine number their processes apart */
    PID,
    LOCKED_DEVICE, /* one more than the number of the file system, if its lock was proven */
    OWNER_FIELDS
};

enum fate {
    DEAD,
    ALIVE,
    UNKNOWN
};

static struct {
    char *staging, *token;
    bool has_rivals;
} claim;

/* The first 64 bits of the kernel's boot ID. Host names may be shared, so they prove nothing. */
static uint64_t boot_number(void)
{
    char text[40] = "", digits[17] = "";
    FILE *in = fopen("/proc/sys/kernel/random/boot_id", "r");
    if (!in)
        return 0;
    bool known = fgets(text, sizeof text, in) &&
                 sscanf(text, "%8c-%4c-%4c", digits, digits + 8, digits + 12) == 3;
    fclose(in);
    return known ? strtoull(digits, NULL, 16) : 0;
}

static void describe_self(const char *folder, bool lock_is_proven, uint64_t self[OWNER_FIELDS])
{
    struct stat status;
    self[BOOT] = boot_number();
    self[PID_NAMESPACE] = stat("/proc/self/ns/pid", &status) == 0 ? status.st_ino : 0;
    self[PID] = (uint64_t)getpid();
    self[LOCKED_DEVICE] = lock_is_proven && stat(folder, &status) == 0 ? status.st_dev + 1 : 0;
}

static bool read_owner(const char *name, uint64_t owner[OWNER_FIELDS])
{
    const char *at = name + strlen(STAGING_PREFIX);
    for (int field = 0; field < OWNER_FIELDS; field++) {
        char *end;
        owner[field] = strtoull(at, &end, 16);
        if (end == at || *end != '-')
            return false;
        at = end + 1;
    }
    return owner[PID] > 0 && owner[PID] <= INT32_MAX;
}

static bool agree_on(int field, const uint64_t *self, const uint64_t *owner)
{
    return self[field] != 0 && self[field] == owner[field];
}

/* Nothing is provable of another machine: a lock may be granted here while it is held there. */
static enum fate fate_of(const uint64_t *self, const uint64_t *owner)
{
    if (!agree_on(BOOT, self, owner))
        return UNKNOWN;
    if (agree_on(LOCKED_DEVICE, self, owner)) /* it held the lock that this run now holds */
        return DEAD;
    if (!agree_on(PID_NAMESPACE, self, owner))
        return UNKNOWN;
    if (owner[PID] == self[PID] || (kill((pid_t)owner[PID], 0) != 0 && errno == ESRCH))
        return DEAD;
    /* With a proven lock on another file system, it may be at work in the original of a copy. */
    return self[LOCKED_DEVICE] && owner[LOCKED_DEVICE] ? UNKNOWN : ALIVE;
}

/* Removes a staging folder and the files in it, following no link. */
static void remove_staging(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    DIR *listing = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(descriptor, entry->d_name, 0);
    closedir(listing);
    rmdir(path);
}

static _Noreturn void fail_in_use(const char *folder)
{
    fail("another bgemix is writing to %s; give each run a folder of its own", folder);
}

static void settle_with(const char *folder, const char *name, const uint64_t *self)
{
    uint64_t owner[OWNER_FIELDS];
    bool has_owner = strcmp(name, STAGING_OF_1_0) != 0 && read_owner(name, owner);
    enum fate fate = has_owner ? fate_of(self, owner) : UNKNOWN;
    char *staging = format("%s/%s", folder, name), *token = format("%s" TOKEN_SUFFIX, staging);
    if (fate == ALIVE)
        fail("another bgemix is writing to %s; give each run a folder of its own. If process "
             "%" PRIu64 " is no bgemix, delete %s",
             folder, owner[PID], staging);
    if (unlink(token) != 0 && errno != ENOENT && fate == UNKNOWN)
        fail_in_use(folder);
    if (fate == DEAD) {
        remove_staging(staging);
    } else {
        claim.has_rivals = true;
        notice("keeping %s, whose run may still be going elsewhere; delete it if not", staging);
    }
    free(token);
    free(staging);
}

static int is_staging(const struct dirent *entry)
{
    const char *name = entry->d_name;
    return strcmp(name, STAGING_OF_1_0) == 0 ||
           (strncmp(name, STAGING_PREFIX, strlen(STAGING_PREFIX)) == 0 &&
            !strstr(name, TOKEN_SUFFIX));
}

static bool settle_with_others(const char *folder, const uint64_t *self)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, is_staging, NULL);
    if (count < 0)
        return false;
    for (int i = 0; i < count; i++) {
        if (strcmp(entries[i]->d_name, strrchr(claim.staging, '/') + 1) != 0)
            settle_with(folder, entries[i]->d_name, self);
        free(entries[i]);
    }
    free(entries);
    return true;
}

const char *claim_folder(const char *folder)
{
    enum lock_outcome lock = lock_folder(folder);
    if (lock == LOCK_REFUSED)
        fail_in_use(folder);
    uint64_t self[OWNER_FIELDS];
    describe_self(folder, lock == LOCK_PROVEN, self);
    char *staging =
        format("%s/" STAGING_PREFIX "%" PRIx64 "-%" PRIx64 "-%" PRIx64 "-%" PRIx64 "-XXXXXX",
               folder, self[BOOT], self[PID_NAMESPACE], self[PID], self[LOCKED_DEVICE]);
    if (!mkdtemp(staging)) {
        free(staging);
        return NULL;
    }
    claim.staging = staging;
    claim.token = format("%s" TOKEN_SUFFIX, staging);
    int token = open(claim.token, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    return token >= 0 && close(token) == 0 && settle_with_others(folder, self) ? staging : NULL;
}

/* NFS may answer stat() from its cache, but asks the server on open(). */
bool claim_stands(void)
{
    int token = open(claim.token, O_RDONLY | O_CLOEXEC);
    if (token < 0)
        return errno != ENOENT && errno != ESTALE;
    close(token);
    return true;
}

bool claim_has_rivals(void)
{
    return claim.has_rivals;
}

void claim_release(void)
{
    if (claim.token)
        unlink(claim.token);
    if (claim.staging)
        remove_staging(claim.staging);
    unlock_folder();
    free(claim.token);
    free(claim.staging);
    claim.staging = claim.token = NULL;
    claim.has_rivals = false;
}
