#include "mpi/transport.h"

#include "cluster/orders.h"

#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <stdio.h>

typedef struct {
    MPI_Request request;
    void *bytes;
    size_t size;
} sending;

/* MPI's own errors end the job, as its default is. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static PP_LIST(sending) under_way;
static size_t bytes_under_way;
static pp_cluster world;

static _Noreturn void give_up(const char *why) {
    fprintf(stderr, "paretoplan: rank %d %s\n", world.rank, why);
    MPI_Abort(MPI_COMM_WORLD, 1);
    abort();
}

static void *allocate(size_t size) {
    void *bytes = malloc(PP_MAX(size, 1));
    if (!bytes) give_up("is out of memory");
    return bytes;
}

/* Sends end about in order, so this looks only as far as the first that has not. */
static void retire_sendings(void) {
    size_t ended = 0;
    for (int has_ended = 1; has_ended && ended < under_way.count; ended += has_ended) {
        MPI_Test(&under_way.items[ended].request, &has_ended, MPI_STATUS_IGNORE);
        if (!has_ended) continue;
        free(under_way.items[ended].bytes);
        bytes_under_way -= under_way.items[ended].size;
    }
    if (ended > 0)
        memmove(under_way.items, under_way.items + ended, (under_way.count -= ended) * sizeof(sending));
}

/* Orders end only once they are taken, so that the backlog holds a fast sender back. */
static void send_message(int to, pp_channel channel, const void *head, size_t head_size, const void *body,
                         size_t body_size) {
    pp_fault fault;
    if (head_size + body_size > INT_MAX) give_up("has a message of over 2 GiB; use a larger --dt");
    char *bytes = allocate(head_size + body_size);
    if (head_size > 0) memcpy(bytes, head, head_size);
    if (body_size > 0) memcpy(bytes + head_size, body, body_size);
    pthread_mutex_lock(&lock);
    retire_sendings();
    if (!PP_PUSH(under_way, ((sending){.bytes = bytes, .size = head_size + body_size}), &fault))
        give_up("is out of memory");
    sending *next = &under_way.items[under_way.count - 1];
    (channel == PP_CHANNEL_ORDERS ? MPI_Issend : MPI_Isend)(bytes, (int)next->size, MPI_BYTE, to,
                                                            (int)channel, MPI_COMM_WORLD, &next->request);
    bytes_under_way += next->size; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): retire_sendings ends it */
    pthread_mutex_unlock(&lock);
}

static bool receive_message(int from, pp_channel channel, pp_message *message) {
    MPI_Status status;
    int has_come, size;
    pthread_mutex_lock(&lock);
    MPI_Iprobe(from == PP_ANY_RANK ? MPI_ANY_SOURCE : from, (int)channel, MPI_COMM_WORLD, &has_come, &status);
    if (has_come) {
        MPI_Get_count(&status, MPI_BYTE, &size);
        *message = (pp_message){status.MPI_SOURCE, (size_t)size, allocate((size_t)size)};
        MPI_Recv(message->bytes, size, MPI_BYTE, message->from, (int)channel, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    }
    pthread_mutex_unlock(&lock);
    return has_come;
}

static size_t backlog(void) {
    pthread_mutex_lock(&lock);
    retire_sendings();
    size_t bytes = bytes_under_way;
    pthread_mutex_unlock(&lock);
    return bytes;
}

const pp_cluster *join_world(int *count, char ***words) {
    int provided;
    world = (pp_cluster){.send = send_message, .receive = receive_message, .backlog = backlog};
    MPI_Init_thread(count, words, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &world.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world.ranks);
    if (provided < MPI_THREAD_SERIALIZED) give_up("needs an MPI that was built for threads");
    return &world;
}

void leave_world(void) {
    for (int round = 0; backlog(), under_way.count > 0; round++) pp_idle(round);
    free(under_way.items);
    MPI_Finalize();
}
