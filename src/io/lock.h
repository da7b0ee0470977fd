/* The locks on an output folder. Any of them may be missing, or be granted without holding, so
 * they only turn a second run away early: io/claim.h is what keeps runs from harming each other. */
#ifndef IO_LOCK_H
#define IO_LOCK_H

enum lock_outcome {
    LOCK_REFUSED,  /* another run holds the folder */
    LOCK_UNPROVEN, /* no lock is known to hold */
    LOCK_PROVEN    /* a lock was seen to hold, at least against others on this machine */
};

enum lock_outcome lock_folder(const char *folder);

/* Does nothing if no folder is locked. */
void unlock_folder(void);

#endif
