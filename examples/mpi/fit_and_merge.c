/*
 * One fit on each MPI rank, under its own stream, merged on rank 0 into one posterior.
 *
 *     mpicc fit_and_merge.c $(pkg-config --cflags --libs bgemix) -o fit_and_merge
 *     mpirun -n 2 ./fit_and_merge DATA.csv posterior.bgx
 *
 * Saved bytes are the same on every machine, so the ranks need not be alike.
 */
#include <bgemix.h>
#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

static _Noreturn void stop(const char *cause)
{
    fprintf(stderr, "%s\n", cause);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    exit(EXIT_FAILURE);
}

static void check(bgemix_status status)
{
    if (status != BGEMIX_OK)
        stop(bgemix_last_error());
}

/* MPI counts bytes in an int. */
static void *allocate(int64_t size)
{
    void *block = size <= INT_MAX ? malloc((size_t)size) : NULL;
    if (!block)
        stop("the posterior is too large to send: keep fewer draws");
    return block;
}

static bgemix_posterior *fit_stream(const char *path, int stream)
{
    bgemix_options *options;
    bgemix_dataset *data;
    bgemix_scorer *scorer;
    bgemix_fit *fit;
    bgemix_posterior *posterior;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_integer(options, "stream", stream));
    check(bgemix_options_set_integer(options, "chains", 2));
    check(bgemix_options_set_integer(options, "iterations", 4000));
    check(bgemix_dataset_read(path, options, &data));
    check(bgemix_scorer_new(data, options, &scorer));
    check(bgemix_fit_new(scorer, NULL, options, &fit));
    while (bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING)
        check(bgemix_fit_advance(fit, 1.0));
    check(bgemix_fit_posterior(fit, &posterior));
    bgemix_fit_free(fit);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(data);
    bgemix_options_free(options);
    return posterior;
}

static void send_to_root(const bgemix_posterior *posterior)
{
    int64_t size;
    check(bgemix_posterior_save(posterior, NULL, 0, &size));
    void *bytes = allocate(size);
    check(bgemix_posterior_save(posterior, bytes, size, &size));
    MPI_Send(bytes, (int)size, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
    free(bytes);
}

static void merge_from(int rank, bgemix_posterior *merged)
{
    MPI_Status message;
    int size;
    MPI_Probe(rank, 0, MPI_COMM_WORLD, &message);
    MPI_Get_count(&message, MPI_BYTE, &size);
    void *bytes = allocate(size);
    MPI_Recv(bytes, size, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);

    bgemix_posterior *other;
    check(bgemix_posterior_load(bytes, size, &other));
    check(bgemix_posterior_merge(merged, other));
    bgemix_posterior_free(other);
    free(bytes);
}

static void print_verdict(const bgemix_posterior *posterior)
{
    int32_t converged;
    int64_t size;
    check(bgemix_posterior_verdict(posterior, &converged, NULL, 0, &size));
    char *verdict = allocate(size);
    check(bgemix_posterior_verdict(posterior, &converged, verdict, size, &size));
    printf("chains: %d\n%s\n", bgemix_posterior_chains(posterior), verdict);
    free(verdict);
}

int main(int argc, char **argv)
{
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (argc != 3)
        stop("usage: fit_and_merge DATA.csv OUTPUT.bgx");

    bgemix_posterior *posterior = fit_stream(argv[1], rank);
    if (rank == 0) {
        for (int other = 1; other < ranks; other++)
            merge_from(other, posterior);
        check(bgemix_posterior_write(posterior, argv[2]));
        print_verdict(posterior);
    } else {
        send_to_root(posterior);
    }
    bgemix_posterior_free(posterior);
    MPI_Finalize();
    return 0;
}
