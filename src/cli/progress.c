#include "cli/progress.h"

#include "cli/message.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* What one piece of optional work may take after a signal. A small fit still gets all its files. */
#define GRACE_SECONDS 0.15

enum {
    BAR_WIDTH = 24,
    LINE_CAPACITY = 80
};

static int shown_width;
static volatile sig_atomic_t noted_signal;
static volatile sig_atomic_t noted_at;
static const char *answer = ""; /* to the first signal */

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* A line that wraps could not be drawn over. */
static int usable_width(void)
{
    struct winsize window;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    return (known ? MIN(window.ws_col, LINE_CAPACITY) : LINE_CAPACITY) - 1;
}

void progress_show(double share, double seconds, const char *detail)
{
    if (is_quiet() || !isatty(STDERR_FILENO))
        return;
    share = MIN(share, 1);
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 1 <= share * BAR_WIDTH ? '#' : '.';
    char *line = format("[%s] %3d%%  %d:%02d  %s", bar, (int)(100 * share), (int)(seconds / 60),
                        (int)seconds % 60, detail);
    shown_width = usable_width();
    fprintf(stderr, "\r%-*.*s", shown_width, shown_width, line);
    free(line);
}

void progress_clear(void)
{
    if (shown_width > 0)
        fprintf(stderr, "\r%*s\r", shown_width, "");
    shown_width = 0;
}

/* timeout(1) and job schedulers send their signal to both the process and its group, so a repeat
 * within a second or two is the same request. */
static void note_signal(int number)
{
    sig_atomic_t now = (sig_atomic_t)(time(NULL) & 0x3fffffff);
    if (!noted_signal) {
        noted_signal = number;
        noted_at = now;
        /* Said here, since the work in hand may take a moment to pause. */
        int cause = errno;
        (void)!write(STDERR_FILENO, answer, strlen(answer));
        errno = cause;
    } else if (now - noted_at > 1) {
        _exit(128 + number);
    }
}

void catch_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    static const char stopping[] = "\nbgemix: stopping, and saving the work so far; if that is "
                                   "slow, another Ctrl-C quits at once\n";
    if (!is_quiet()) /* the newline ends the progress bar's line */
        answer = isatty(STDERR_FILENO) ? stopping : stopping + 1;
    sigfillset(&action.sa_mask);
    /* Ctrl-C also ends a `tee` that reads our messages, which must not cost the results. */
    signal(SIGPIPE, SIG_IGN);
    for (int i = 0; i < LENGTH(numbers); i++) {
        struct sigaction before;
        sigaction(numbers[i], &action, &before);
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN) /* under nohup */
            sigaction(SIGHUP, &before, NULL);
    }
}

int interrupt_signal(void)
{
    return noted_signal;
}

bool is_overdue(double start)
{
    return noted_signal && clock_seconds() - start > GRACE_SECONDS;
}
